namespace Anpi.Audio;

public static class Loudness
{
    private const int FrameSamples = Sound.Rate / 20;
    private const float TargetRms = 0.15f;
    private const float MaxGain = 100;
    private const float Knee = 0.7f;

    /// <summary>A copy at the one level that everything is played at. Pauses are left out of the measure, and peaks are rounded off.</summary>
    public static float[] Even(float[] samples)
    {
        float[] levels = [.. samples.Chunk(FrameSamples).Select(frame => Sound.Rms(frame))];
        float whole = Sound.Rms(levels);
        float active = Sound.Rms([.. levels.Where(level => level >= whole / 2)]);
        float gain = Math.Min(MaxGain, TargetRms / Math.Max(active, 1e-9f));
        return Array.ConvertAll(samples, sample => Amplified(sample, gain));
    }

    private static float Amplified(float sample, float gain)
    {
        float size = MathF.Abs(sample * gain);
        if (size > Knee)
        {
            float rounded = Knee + (1 - Knee) * MathF.Tanh((size - Knee) / (1 - Knee));
            return MathF.CopySign(rounded, sample);
        }

        return sample * gain;
    }
}
