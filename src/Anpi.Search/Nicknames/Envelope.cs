using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>
/// The spectrum of 20 ms by linear prediction of order 12 (Komatsu et al., section 4.1). It departs from the paper by predicting the
/// root of smoothed mel bands rather than the wave, which a high voice's harmonics disturb less.
/// </summary>
internal sealed class Envelope
{
    private const int Order = 12,
        Bands = 56;

    // Chosen on ten surnames that the measurement does not use. The tilt, in nats across the bands, is the pre-emphasis.
    private const double Root = 0.33,
        Floor = 0.001,
        Tilt = 4,
        SmoothingHz = 550,
        NoiseTimes = 2;

    private static readonly double[][] Smoothing =
    [
        .. Enumerable
            .Range(0, Bands)
            .Select(band =>
                Enumerable
                    .Range(0, FeatureStream.Bands)
                    .Select(other =>
                        Math.Max(
                            0,
                            1 - Math.Abs(FeatureStream.CentreHz(other) - FeatureStream.CentreHz(band)) / SmoothingHz
                        )
                    )
                    .ToArray()
            )
            .Select(
                (weights, band) =>
                    Array.ConvertAll(weights, weight => weight / weights.Sum() * Math.Exp(Tilt * band / Bands))
            ),
    ];

    private static readonly double[][] Cosines =
    [
        .. Enumerable
            .Range(0, Order + 1)
            .Select(lag =>
                Enumerable.Range(0, Bands).Select(band => Math.Cos(Math.PI * lag * (band + 0.5) / Bands)).ToArray()
            ),
    ];

    // The autocorrelations of the sound, at a residual of 1, and of its inverse filter.
    private readonly double[] _sound,
        _filter;

    private Envelope(double[] power)
    {
        double[] sound = [.. Cosines.Select(cosines => Dot(cosines, power))],
            filter = [1, .. new double[Order]];
        double residual = sound[0];
        for (int order = 1; order <= Order; order++)
        {
            double reflection = -Enumerable.Range(0, order).Sum(n => filter[n] * sound[order - n]) / residual;
            filter = [.. filter.Select((value, n) => n <= order ? value + reflection * filter[order - n] : 0)];
            residual *= 1 - reflection * reflection;
        }

        _sound = Array.ConvertAll(sound, value => value / residual);
        _filter =
        [
            .. Enumerable.Range(0, Order + 1).Select(lag => (lag == 0 ? 1 : 2) * Dot(filter.AsSpan(lag), filter)),
        ];
    }

    /// <summary>The room's steady noise is taken off, and whatever is far below the voice is made flat, so that all pauses look alike.</summary>
    public static Envelope[] Of(float[] samples)
    {
        double[][] frames =
        [
            .. FeatureStream
                .RawEnergies(samples)
                .Chunk(2)
                .Select(pair => pair[0].Zip(pair[^1], (a, b) => (double)a + b).ToArray())
                .Select(energies => Array.ConvertAll(Smoothing, weights => Dot(weights, energies))),
        ];
        double[] noise =
        [
            .. Enumerable
                .Range(0, frames.Length == 0 ? 0 : Bands)
                .Select(band => NoiseTimes * frames.Select(frame => frame[band]).Order().ElementAt(frames.Length / 10)),
        ];
        double floor =
            1e-12 + Floor * frames.Select(frame => frame.Average()).Order().ElementAtOrDefault(frames.Length * 9 / 10);
        return
        [
            .. frames.Select(frame => new Envelope([
                .. frame.Select((energy, band) => Math.Pow(Math.Max(0, energy - noise[band]) + floor, Root)),
            ])),
        ];
    }

    /// <summary>The COSH measure between their shapes.</summary>
    public double Distance(Envelope other) => (Dot(_filter, other._sound) + Dot(other._filter, _sound)) / 2 - 1;

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int n = 0; n < a.Length; n++)
        {
            sum += a[n] * b[n];
        }

        return sum;
    }
}
