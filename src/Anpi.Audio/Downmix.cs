namespace Anpi.Audio;

/// <summary>
/// Removes DC and mixes channels along their principal component. A plain average would cancel a pair wired in
/// opposite phase, and add the noise of an unused side.
/// </summary>
internal sealed class Downmix(int rate, int channels)
{
    private const double CutOffHz = 20;
    private const double MemorySeconds = 3;

    // Anything smaller than these counts as zero.
    private const double LeastSample = 1e-12;
    private const double LeastOffset = 1e-20;
    private const double LeastCovariance = 1e-30;

    private readonly double[] _offsets = new double[channels];
    private readonly double[,] _covariance = new double[channels, channels];
    private double[]? _weights;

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

        UpdateCovariance(clean, frames);
        double[] target = PrincipalComponent();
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

    private void UpdateCovariance(float[] clean, int frames)
    {
        double keep = Math.Exp(-frames / (MemorySeconds * rate));
        for (int a = 0; a < channels; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                double sum = 0;
                for (int at = 0; at + channels <= clean.Length; at += channels)
                {
                    sum += clean[at + a] * clean[at + b];
                }

                _covariance[a, b] = keep * _covariance[a, b] + sum;
                _covariance[b, a] = _covariance[a, b];
            }
        }
    }

    private double[] PrincipalComponent()
    {
        int loudest = 0;
        for (int channel = 1; channel < channels; channel++)
        {
            if (_covariance[channel, channel] > _covariance[loudest, loudest])
            {
                loudest = channel;
            }
        }

        // One step of power iteration from the loudest channel is exact when the channels carry one signal.
        double[] weights = [.. Enumerable.Range(0, channels).Select(channel => _covariance[loudest, channel])];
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
