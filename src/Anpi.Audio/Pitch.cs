using System.Numerics;

namespace Anpi.Audio;

/// <summary>The fundamental frequency by autocorrelation, in windows of 60 ms every 20 ms (Komatsu et al. 1987, section 3.1).</summary>
public static class Pitch
{
    public const double FrameSeconds = 0.02;

    // At 8 kHz, for 60 to 500 Hz.
    private const int Rate = Sound.Rate / 2,
        Window = 480,
        Hop = 160,
        MinLag = 16,
        MaxLag = 133,
        Smoothing = 8,
        Neighbours = 12;
    private const float Voiced = 0.55f,
        NearlyBest = 0.9f,
        Quietest = 0.02f;

    /// <returns>Hertz for each frame, by its middle; 0 where there is no voice.</returns>
    public static double[] Track(ReadOnlySpan<float> samples)
    {
        // A moving sum leaves little above 2 kHz, where formants outweigh the harmonics.
        float[] low = new float[samples.Length / 2 + Window + MaxLag];
        for (int at = 0; at + Smoothing <= samples.Length; at += 2)
        {
            foreach (float sample in samples.Slice(at, Smoothing))
            {
                low[Window / 2 + at / 2] += sample;
            }
        }

        float[] energies =
        [
            .. Enumerable.Range(0, samples.Length / 2 / Hop).Select(frame => Dot(low, frame * Hop, frame * Hop)),
        ];
        float quiet = Quietest * energies.DefaultIfEmpty().Max();
        return WithoutOctaveErrors([
            .. energies.Select((energy, frame) => energy > quiet ? Estimate(low, frame * Hop, energy) : 0),
        ]);
    }

    /// <summary>A voice does not leap an octave, so a frame that is that far from its neighbours' median is halved or doubled, and one that is still far is dropped.</summary>
    public static double[] WithoutOctaveErrors(double[] hertz) =>
        [
            .. hertz.Select(
                (here, frame) =>
                {
                    double[] around =
                    [
                        .. hertz
                            .Take(Math.Max(0, frame - Neighbours)..(frame + Neighbours + 1))
                            .Where(other => other > 0)
                            .Order(),
                    ];
                    double octaves = here == 0 || around.Length < 3
                            ? double.NaN
                            : Math.Log2(here / around[around.Length / 2]),
                        leap = Math.Abs(octaves) > 0.75 ? Math.Round(octaves) : 0;
                    return Math.Abs(octaves - leap) < 0.65 ? here / Math.Pow(2, leap) : 0;
                }
            ),
        ];

    private static double Estimate(float[] low, int at, float energy)
    {
        Span<float> fits = stackalloc float[MaxLag + 1];
        float best = 0,
            later = Dot(low, at + MinLag - 1, at + MinLag - 1);
        for (int lag = MinLag - 1; lag <= MaxLag; lag++)
        {
            best = Math.Max(
                best,
                fits[lag] = Dot(low, at, at + lag) / MathF.Sqrt(energy * Math.Max(later, 1e-4f * energy))
            );
            later += low[at + lag + Window] * low[at + lag + Window] - low[at + lag] * low[at + lag];
        }

        for (int lag = MinLag; lag < MaxLag; lag++)
        {
            if (
                fits[lag] >= Math.Max(Voiced, NearlyBest * best)
                && fits[lag] > fits[lag - 1]
                && fits[lag] >= fits[lag + 1]
            )
            {
                return Rate
                    / (lag + 0.5 * (fits[lag - 1] - fits[lag + 1]) / (fits[lag - 1] - 2 * fits[lag] + fits[lag + 1]));
            }
        }

        return 0;
    }

    private static float Dot(float[] samples, int a, int b)
    {
        Vector<float> sum = Vector<float>.Zero;
        for (int n = 0; n < Window; n += Vector<float>.Count)
        {
            sum += new Vector<float>(samples, a + n) * new Vector<float>(samples, b + n);
        }

        return Vector.Sum(sum);
    }
}
