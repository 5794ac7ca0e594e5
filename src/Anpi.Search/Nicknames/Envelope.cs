using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>
/// The spectrum of 20 ms by linear prediction of order 12 (Komatsu et al., section 4.1). It departs from the paper by predicting the
/// root of smoothed mel bands rather than the wave, which a high voice's harmonics disturb less.
/// </summary>
internal sealed class Envelope
{
    private const int Order = 12;
    private const int Bands = 56;

    // These five were chosen on ten surnames that the measurement does not use. The tilt across the bands is the pre-emphasis.
    private const double Root = 0.33;
    private const double FloorOfVoice = 0.001;
    private const double TiltNats = 4;
    private const double SmoothingHz = 550;
    private const double NoiseTimes = 2;

    // [band, mel band] and [lag, band]
    private static readonly double[][] Smoothing = [.. Enumerable.Range(0, Bands).Select(SmoothingOf)];
    private static readonly double[][] Cosines = [.. Enumerable.Range(0, Order + 1).Select(CosinesOf)];

    // The autocorrelations of the sound, at a residual of 1, and of its inverse filter.
    private readonly double[] _sound;
    private readonly double[] _filter;

    private Envelope(double[] power)
    {
        double[] sound = [.. Cosines.Select(cosines => Dot(cosines, power))];
        (double[] filter, double residual) = LevinsonDurbin(sound);
        _sound = Array.ConvertAll(sound, value => value / residual);
        _filter = new double[Order + 1];
        for (int lag = 0; lag <= Order; lag++)
        {
            // Every lag but 0 stands for its negative too.
            int sides = lag == 0 ? 1 : 2;
            _filter[lag] = sides * Dot(filter.AsSpan(lag), filter);
        }
    }

    /// <summary>The room's steady noise is taken off, and whatever is far below the voice is made flat, so that all pauses look alike.</summary>
    public static Envelope[] Of(float[] samples)
    {
        double[][] frames =
        [
            .. FeatureStream.RawEnergies(samples).Chunk(2).Select(pair => Smoothed(pair[0], pair[^1])),
        ];
        if (frames.Length == 0)
        {
            return [];
        }

        double[] noise = [.. Enumerable.Range(0, Bands).Select(band => NoiseTimes * QuietLevel(frames, band))];
        double voiceLevel = frames.Select(frame => frame.Average()).Order().ElementAt(frames.Length * 9 / 10);
        double floor = 1e-12 + FloorOfVoice * voiceLevel;

        double Compressed(double energy, int band) => Math.Pow(Math.Max(0, energy - noise[band]) + floor, Root);
        return [.. frames.Select(frame => new Envelope([.. frame.Select(Compressed)]))];
    }

    /// <summary>The COSH measure between their shapes.</summary>
    public double Distance(Envelope other) => (Dot(_filter, other._sound) + Dot(other._filter, _sound)) / 2 - 1;

    /// <summary>A triangle around the band's centre, of unit sum before the tilt.</summary>
    private static double[] SmoothingOf(int band)
    {
        double[] triangle = new double[FeatureStream.Bands];
        for (int other = 0; other < triangle.Length; other++)
        {
            double apartHz = Math.Abs(FeatureStream.CentreHz(other) - FeatureStream.CentreHz(band));
            triangle[other] = Math.Max(0, 1 - apartHz / SmoothingHz);
        }

        double total = triangle.Sum();
        double tilt = Math.Exp(TiltNats * band / Bands);
        return Array.ConvertAll(triangle, weight => weight / total * tilt);
    }

    private static double[] CosinesOf(int lag) =>
        [.. Enumerable.Range(0, Bands).Select(band => Math.Cos(Math.PI * lag * (band + 0.5) / Bands))];

    /// <summary>The smoothed bands of two feature frames together.</summary>
    private static double[] Smoothed(float[] first, float[] second)
    {
        double[] energies = [.. first.Zip(second, (a, b) => (double)a + b)];
        return Array.ConvertAll(Smoothing, weights => Dot(weights, energies));
    }

    /// <summary>A band's tenth percentile.</summary>
    private static double QuietLevel(double[][] frames, int band) =>
        frames.Select(frame => frame[band]).Order().ElementAt(frames.Length / 10);

    /// <returns>The inverse filter for an autocorrelation, and the power that it leaves.</returns>
    private static (double[] Filter, double Residual) LevinsonDurbin(double[] autocorrelation)
    {
        double[] filter = [1, .. new double[Order]];
        double residual = autocorrelation[0];
        for (int order = 1; order <= Order; order++)
        {
            double error = 0;
            for (int n = 0; n < order; n++)
            {
                error += filter[n] * autocorrelation[order - n];
            }

            double reflection = -error / residual;
            double[] next = new double[Order + 1];
            for (int n = 0; n <= order; n++)
            {
                next[n] = filter[n] + reflection * filter[order - n];
            }

            filter = next;
            residual *= 1 - reflection * reflection;
        }

        return (filter, residual);
    }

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
