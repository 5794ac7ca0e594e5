namespace Anpi.Audio;

/// <summary>Inside the product all sound is mono float at 16 kHz, streamed as blocks of any size.</summary>
public static class Sound
{
    public const int Rate = 16_000;
    public const int SamplesPerMs = Rate / 1000;

    internal const float Int16FullScale = 32768;

    public static float[] Join(IEnumerable<float[]> blocks)
    {
        float[][] parts = [.. blocks];
        float[] all = new float[parts.Sum(part => part.Length)];
        int at = 0;
        foreach (float[] part in parts)
        {
            part.CopyTo(all, at);
            at += part.Length;
        }

        return all;
    }

    public static float Peak(ReadOnlySpan<float> samples)
    {
        float peak = 0;
        foreach (float sample in samples)
        {
            peak = MathF.Max(peak, MathF.Abs(sample));
        }

        return peak;
    }

    public static float Rms(ReadOnlySpan<float> samples)
    {
        double sum = 0;
        foreach (float sample in samples)
        {
            sum += sample * sample;
        }

        return (float)Math.Sqrt(sum / Math.Max(1, samples.Length));
    }

    public static short ToInt16(float sample) =>
        (short)Math.Clamp(MathF.Round(sample * Int16FullScale), short.MinValue, short.MaxValue);
}
