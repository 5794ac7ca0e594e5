namespace Anpi.Audio;

/// <summary>Interleaved samples as a file or a card gives them.</summary>
public readonly record struct RawBlock(float[] Samples, int Rate, int Channels)
{
    public double Seconds => (double)Samples.Length / Channels / Rate;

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
