using NAudio.Dsp;

namespace Anpi.Audio;

/// <summary>Streams mono sound from one rate to another, with no delay in the result.</summary>
internal sealed class Resampler
{
    private const int TapsPerStep = 48;

    private readonly WdlResampler _sinc = new();
    private readonly int _fromHz;
    private readonly int _toHz;
    private readonly int _taps;
    private long _read;
    private long _written;

    public Resampler(int from, int to)
    {
        _fromHz = from;
        _toHz = to;
        int inputsPerOutput = Math.Max(1, (from + to - 1) / to);
        _taps = TapsPerStep * inputsPerOutput;
        _sinc.SetMode(interp: false, filtercnt: 0, sinc: true, _taps, sinc_interpsize: 32);
        _sinc.SetFeedMode(wantInputDriven: true);
        _sinc.SetRates(from, to);
    }

    public float[] Process(float[] samples)
    {
        if (_fromHz == _toHz || samples.Length == 0)
        {
            return samples;
        }

        _read += samples.Length;
        int wanted = _sinc.ResamplePrepare(samples.Length, 1, out Span<float> input);
        samples.AsSpan(0, wanted).CopyTo(input);
        float[] output = new float[(long)(samples.Length + _taps) * _toHz / _fromHz + 2];
        int count = _sinc.ResampleOut(output, wanted, output.Length, 1);
        _written += count;
        return output[..count];
    }

    /// <summary>The samples still inside the filter.</summary>
    public float[] Finish()
    {
        int owed = (int)Math.Max(0, _read * _toHz / _fromHz - _written);
        return owed == 0 ? [] : [.. Process(new float[2 * _taps]).Take(owed)];
    }
}
