namespace Anpi.Audio;

/// <summary>
/// Removes DC and mixes the channels that carry the speech. A plain average would cancel a pair wired in opposite
/// phase, and add the hum of an unused side.
/// </summary>
internal sealed class Downmix(int rate, int channels)
{
    private const double CutOffHz = 20;

    // Anything smaller than these counts as zero.
    private const double LeastSample = 1e-12;
    private const double LeastOffset = 1e-20;
    private const double LeastCovariance = 1e-20;

    private readonly double[] _offsets = new double[channels];
    private readonly SpeechLocator _locator = new(rate, channels);
    private double[]? _weights;

    public bool HasTwoProgrammes => _locator.HasTwoProgrammes;

    public float[] Process(float[] interleaved)
    {
        int frames = interleaved.Length / channels;
        if (frames == 0)
        {
            return [];
        }

        float[] clean = WithoutOffset(interleaved);
        if (channels == 1)
        {
            _weights = [1];
            return clean;
        }

        _locator.Add(clean);
        double[] target = NextWeights();
        double[] from = _weights ?? target;
        float[] mono = new float[frames];
        for (int channel = 0; channel < channels; channel++)
        {
            double step = (target[channel] - from[channel]) / frames;
            for (int frame = 0; frame < frames; frame++)
            {
                mono[frame] += (float)(clean[frame * channels + channel] * (from[channel] + step * frame));
            }
        }

        _weights = target;
        return mono;
    }

    private float[] WithoutOffset(float[] interleaved)
    {
        float[] clean = new float[interleaved.Length];
        double follow = 2 * Math.PI * CutOffHz / rate;
        for (int channel = 0; channel < channels; channel++)
        {
            double offset = _weights is null ? Sane(interleaved[channel]) : _offsets[channel];
            for (int at = channel; at < clean.Length; at += channels)
            {
                double sample = Sane(interleaved[at]) - offset;
                offset += follow * sample;
                clean[at] = Math.Abs(sample) < LeastSample ? 0 : (float)sample;
            }

            _offsets[channel] = Math.Abs(offset) < LeastOffset ? 0 : offset;
        }

        return clean;
    }

    // One NaN in a float file would otherwise poison every sample after it.
    private static float Sane(float sample) => MathF.Abs(sample) < 1e6f ? sample : 0;

    private double[] NextWeights()
    {
        double[] weights = _locator.Weights();
        double size = weights.Sum(Math.Abs);
        if (size < LeastCovariance)
        {
            return _weights ?? weights;
        }

        // The sign follows the last weights, so that the mix does not flip its phase.
        double agreement = _weights?.Zip(weights, (old, now) => old * now).Sum() ?? 1;
        double divisor = agreement < 0 ? -size : size;
        return [.. weights.Select(weight => weight / divisor)];
    }
}
