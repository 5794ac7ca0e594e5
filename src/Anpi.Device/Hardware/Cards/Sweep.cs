using System.Numerics;
using Anpi.Audio;

namespace Anpi.Device;

/// <summary>
/// A short rising whistle, and the matched filter that finds it again. No speech or music resembles it, and it is
/// found well below the room's noise.
/// </summary>
internal static class Sweep
{
    // Even a tiny speaker and a telephone microphone pass this band.
    private const double FromHz = 600;
    private const double ToHz = 3400;
    private const double Seconds = 0.4;
    private const double FadeSeconds = 0.02;
    private const double Amplitude = 0.2;

    // The filter's peak over its RMS. The peak of noise is below 5 times its RMS.
    private const double MinProminence = 10;

    // A card's output leaks into its own input. A path this weak is taken for such a leak, and not for the room.
    private const double MinPathDb = -50;

    public static float[] Samples { get; } = [.. Enumerable.Range(0, (int)(Seconds * Sound.Rate)).Select(SampleAt)];

    /// <summary>The gain of the path by which the sweep came into the sound; null when it is not in it.</summary>
    public static double? PathDb(float[] heard)
    {
        float[] filtered = new float[Math.Max(0, heard.Length - Samples.Length)];
        for (int lag = 0; lag < filtered.Length; lag++)
        {
            filtered[lag] = Dot(Samples, heard.AsSpan(lag, Samples.Length));
        }

        float peak = Sound.Peak(filtered);
        double pathDb = 20 * Math.Log10(peak / Dot(Samples, Samples));
        bool standsOut = peak > MinProminence * Sound.Rms(filtered);
        return standsOut && pathDb > MinPathDb ? pathDb : null;
    }

    private static float SampleAt(int index)
    {
        double time = (double)index / Sound.Rate;
        double cycles = FromHz * time + (ToHz - FromHz) * time * time / (2 * Seconds);
        double fade = Math.Min(1, Math.Min(time, Seconds - time) / FadeSeconds);
        return (float)(Amplitude * fade * Math.Sin(2 * Math.PI * cycles));
    }

    /// <summary>The sweep's length is a multiple of every vector's.</summary>
    private static float Dot(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        Vector<float> sums = Vector<float>.Zero;
        for (int at = 0; at < left.Length; at += Vector<float>.Count)
        {
            sums += new Vector<float>(left[at..]) * new Vector<float>(right[at..]);
        }

        return Vector.Sum(sums);
    }
}
