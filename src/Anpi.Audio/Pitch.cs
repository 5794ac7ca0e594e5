using System.Numerics;

namespace Anpi.Audio;

/// <summary>The fundamental frequency by autocorrelation, in windows of 60 ms every 20 ms (Komatsu et al. 1987, section 3.1).</summary>
public static class Pitch
{
    public const double FrameSeconds = 0.02;

    // Pitch is tracked at 8 kHz, where these lags cover 60 to 500 Hz.
    private const int Rate = Sound.Rate / 2;
    private const int WindowSamples = 480;
    private const int HopSamples = 160;
    private const int MinLag = 16;
    private const int MaxLag = 133;
    private const int SmoothingSamples = 8;

    private const float MinVoicedCorrelation = 0.55f;
    private const float NearlyBestShare = 0.9f;
    private const float QuietEnergyShare = 0.02f;

    private const int NeighbourFrames = 12;
    private const int MinVoicedNeighbours = 3;
    private const double MinLeapOctaves = 0.75;
    private const double MaxStrayOctaves = 0.65;

    /// <returns>Hertz for each frame, by its middle; 0 where there is no voice.</returns>
    public static double[] Track(ReadOnlySpan<float> samples)
    {
        float[] low = LowPassAtHalfRate(samples);
        float[] energies = new float[samples.Length / 2 / HopSamples];
        for (int frame = 0; frame < energies.Length; frame++)
        {
            energies[frame] = Dot(low, frame * HopSamples, frame * HopSamples);
        }

        float quiet = QuietEnergyShare * energies.DefaultIfEmpty().Max();
        double[] hertz =
        [
            .. energies.Select((energy, frame) => energy > quiet ? Estimate(low, frame * HopSamples, energy) : 0),
        ];
        return WithoutOctaveErrors(hertz);
    }

    /// <summary>A voice does not leap an octave, so a frame that is that far from its neighbours' median is halved or doubled, and one that is still far is dropped.</summary>
    public static double[] WithoutOctaveErrors(double[] hertz) =>
        [.. Enumerable.Range(0, hertz.Length).Select(frame => InNeighboursOctave(hertz, frame))];

    private static double InNeighboursOctave(double[] hertz, int frame)
    {
        Range neighbours = Math.Max(0, frame - NeighbourFrames)..(frame + NeighbourFrames + 1);
        double[] voiced = [.. hertz.Take(neighbours).Where(other => other > 0).Order()];
        if (hertz[frame] == 0 || voiced.Length < MinVoicedNeighbours)
        {
            return 0;
        }

        double median = voiced[voiced.Length / 2];
        double octaves = Math.Log2(hertz[frame] / median);
        double leap = Math.Abs(octaves) > MinLeapOctaves ? Math.Round(octaves) : 0;
        return Math.Abs(octaves - leap) < MaxStrayOctaves ? hertz[frame] / Math.Pow(2, leap) : 0;
    }

    /// <summary>A moving sum leaves little above 2 kHz, where formants outweigh the harmonics.</summary>
    private static float[] LowPassAtHalfRate(ReadOnlySpan<float> samples)
    {
        float[] low = new float[samples.Length / 2 + WindowSamples + MaxLag];
        for (int at = 0; at + SmoothingSamples <= samples.Length; at += 2)
        {
            foreach (float sample in samples.Slice(at, SmoothingSamples))
            {
                low[WindowSamples / 2 + at / 2] += sample;
            }
        }

        return low;
    }

    /// <summary>The frequency of the shortest lag whose correlation peaks nearly as high as any, or 0.</summary>
    private static double Estimate(float[] low, int at, float energy)
    {
        Span<float> correlations = stackalloc float[MaxLag + 1];
        float best = 0;
        float laggedEnergy = Dot(low, at + MinLag - 1, at + MinLag - 1);
        for (int lag = MinLag - 1; lag <= MaxLag; lag++)
        {
            float norm = MathF.Sqrt(energy * Math.Max(laggedEnergy, 1e-4f * energy));
            correlations[lag] = Dot(low, at, at + lag) / norm;
            best = Math.Max(best, correlations[lag]);

            float entering = low[at + lag + WindowSamples];
            float leaving = low[at + lag];
            laggedEnergy += entering * entering - leaving * leaving;
        }

        float threshold = Math.Max(MinVoicedCorrelation, NearlyBestShare * best);
        for (int lag = MinLag; lag < MaxLag; lag++)
        {
            float before = correlations[lag - 1];
            float here = correlations[lag];
            float after = correlations[lag + 1];
            bool isPeak = here > before && here >= after;
            if (isPeak && here >= threshold)
            {
                // The top of the parabola through the three points lies between whole lags.
                double offset = 0.5 * (before - after) / (before - 2 * here + after);
                return Rate / (lag + offset);
            }
        }

        return 0;
    }

    private static float Dot(float[] samples, int a, int b)
    {
        Vector<float> sum = Vector<float>.Zero;
        for (int n = 0; n < WindowSamples; n += Vector<float>.Count)
        {
            sum += new Vector<float>(samples, a + n) * new Vector<float>(samples, b + n);
        }

        return Vector.Sum(sum);
    }
}
