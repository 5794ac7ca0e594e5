namespace Anpi.Audio;

/// <summary>Interleaved samples as a file or a card gives them.</summary>
public readonly record struct RawBlock(float[] Samples, int Rate, int Channels)
{
    public double Seconds => (double)Samples.Length / Channels / Rate;

    /// <summary>One channel alone, or the last when there are not that many.</summary>
    public RawBlock Channel(int channel)
    {
        int first = Math.Min(channel, Channels - 1);
        float[] mono = new float[Samples.Length / Channels];
        for (int frame = 0; frame < mono.Length; frame++)
        {
            mono[frame] = Samples[first + frame * Channels];
        }

        return new RawBlock(mono, Rate, Channels: 1);
    }

    public static RawBlock Of(ReadOnlySpan<short> samples, int rate, int channels)
    {
        float[] scaled = new float[samples.Length];
        for (int n = 0; n < scaled.Length; n++)
        {
            scaled[n] = samples[n] / Sound.Int16FullScale;
        }

        return new RawBlock(scaled, rate, channels);
    }
}
