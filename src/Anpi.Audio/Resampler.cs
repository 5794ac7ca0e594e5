using NAudio.Dsp;

namespace Anpi.Audio;

/// <summary>Streams mono sound from one rate to another, with no delay in the result.</summary>
internal sealed class Resampler
{
    private readonly WdlResampler _sinc = new();
    private readonly int _from,
        _to,
        _taps;
    private long _read,
        _written;

    public Resampler(int from, int to)
    {
        (_from, _to, _taps) = (from, to, 48 * Math.Max(1, (from + to - 1) / to));
        _sinc.SetMode(interp: false, filtercnt: 0, sinc: true, _taps, sinc_interpsize: 32);
        _sinc.SetFeedMode(wantInputDriven: true);
        _sinc.SetRates(from, to);
    }

    public float[] Process(float[] samples)
    {
        if (_from == _to || samples.Length == 0)
        {
            return samples;
        }

        _read += samples.Length;
        int wanted = _sinc.ResamplePrepare(samples.Length, 1, out Span<float> input);
        samples.AsSpan(0, wanted).CopyTo(input);
        float[] output = new float[(long)(samples.Length + _taps) * _to / _from + 2];
        int count = _sinc.ResampleOut(output, wanted, output.Length, 1);
        _written += count;
        return output[..count];
    }

    /// <summary>The samples still inside the filter.</summary>
    public float[] Finish()
    {
        int owed = (int)Math.Max(0, _read * _to / _from - _written);
        return owed == 0 ? [] : [.. Process(new float[2 * _taps]).Take(owed)];
    }
}
