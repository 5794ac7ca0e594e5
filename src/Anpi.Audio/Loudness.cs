namespace Anpi.Audio;

public static class Loudness
{
    private const int Frame = Sound.Rate / 20;
    private const float TargetRms = 0.15f,
        MaxGain = 100,
        Knee = 0.7f;

    /// <summary>A copy at the one level that everything is played at. Pauses are left out of the measure, and peaks are rounded off.</summary>
    public static float[] Even(float[] samples)
    {
        float[] levels = [.. samples.Chunk(Frame).Select(frame => Sound.Rms(frame))];
        float whole = Sound.Rms(levels),
            active = Sound.Rms([.. levels.Where(level => level >= whole / 2)]);
        float gain = Math.Min(MaxGain, TargetRms / Math.Max(active, 1e-9f));
        return Array.ConvertAll(samples, sample =>
            MathF.Abs(sample * gain) is var size && size > Knee
                ? MathF.CopySign(Knee + (1 - Knee) * MathF.Tanh((size - Knee) / (1 - Knee)), sample)
                : sample * gain
        );
    }
}
