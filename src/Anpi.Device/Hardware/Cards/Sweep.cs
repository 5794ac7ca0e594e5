using System.Numerics;
using Anpi.Audio;
using NAudio.Dsp;
using Complex = NAudio.Dsp.Complex;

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
        float[] filtered = Correlate(heard);
        float peak = Sound.Peak(filtered);
        double pathDb = 20 * Math.Log10(peak / Samples.Sum(sample => sample * sample));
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

    /// <summary>The sweep's product with the sound, at each lag at which all of it fits.</summary>
    private static float[] Correlate(float[] heard)
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(heard.Length, Samples.Length));
        var fft = new FftProcessor(size, FftWindowType.None);
        Complex[] spectrum = Spectrum(fft, heard);
        Complex[] sweep = Spectrum(fft, Samples);
        for (int bin = 0; bin < spectrum.Length; bin++)
        {
            // Each forward transform divides by the size, and the product must have that only once.
            Complex sound = spectrum[bin];
            spectrum[bin].X = size * (sound.X * sweep[bin].X + sound.Y * sweep[bin].Y);
            spectrum[bin].Y = size * (sound.Y * sweep[bin].X - sound.X * sweep[bin].Y);
        }

        float[] correlation = new float[size];
        fft.RealInverse(spectrum, correlation);
        return correlation[..Math.Max(0, heard.Length - Samples.Length)];
    }

    private static Complex[] Spectrum(FftProcessor fft, float[] sound)
    {
        float[] padded = new float[fft.FftSize];
        sound.CopyTo(padded, 0);
        var spectrum = new Complex[fft.SpectrumLength];
        fft.RealForward(padded, spectrum);
        return spectrum;
    }
}
