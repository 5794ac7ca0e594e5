namespace Anpi.Audio;

/// <summary>
/// Removes DC and mixes channels along their principal component. A plain average would cancel a pair wired in
/// opposite phase, and add the noise of an unused side.
/// </summary>
internal sealed class Downmix(int rate, int channels)
{
    private const double CutOffHz = 20,
        MemorySeconds = 3;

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

        double[] target = PrincipalComponent(clean, frames),
            from = _weights ?? target;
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
                clean[at] = Math.Abs(sample) < 1e-12 ? 0 : (float)sample;
            }

            _offsets[channel] = Math.Abs(offset) < 1e-20 ? 0 : offset;
        }

        return clean;
    }

    // One NaN in a float file would otherwise poison every sample after it.
    private static float Sane(float sample) => MathF.Abs(sample) < 1e6f ? sample : 0;

    private double[] PrincipalComponent(float[] clean, int frames)
    {
        double keep = Math.Exp(-frames / (MemorySeconds * rate));
        int loudest = 0;
        for (int a = 0; a < channels; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                double sum = 0;
                for (int at = 0; at + channels <= clean.Length; at += channels)
                {
                    sum += clean[at + a] * clean[at + b];
                }

                _covariance[a, b] = _covariance[b, a] = keep * _covariance[a, b] + sum;
            }

            loudest = _covariance[a, a] > _covariance[loudest, loudest] ? a : loudest;
        }

        // One step of power iteration from the loudest channel is exact when the channels carry one signal.
        double[] weights = [.. Enumerable.Range(0, channels).Select(channel => _covariance[loudest, channel])];
        double size = weights.Sum(Math.Abs);
        if (size < 1e-30)
        {
            return _weights ?? weights;
        }

        double agreement = _weights?.Zip(weights, (old, now) => old * now).Sum() ?? 1;
        return [.. weights.Select(weight => weight / (agreement < 0 ? -size : size))];
    }
}
