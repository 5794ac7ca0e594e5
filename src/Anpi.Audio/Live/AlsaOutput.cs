using Anpi.Audio.Native;

namespace Anpi.Audio;

public sealed class AlsaOutput : ISoundOutput
{
    private readonly Pcm _pcm;
    private Resampler? _resampler;

    public AlsaOutput(string name) => _pcm = Pcm.Open(name, capture: false, periodMs: 20, bufferMs: 160);

    public void Write(float[] samples)
    {
        _resampler ??= new Resampler(Sound.Rate, _pcm.Rate);
        Send(_resampler.Process(samples));
    }

    public void Drain()
    {
        Send(_resampler?.Finish() ?? []);
        _pcm.Drain();
        Drop();
    }

    public void Drop()
    {
        _resampler = null;
        _pcm.Drop();
        _pcm.Prepare();
    }

    public void Dispose() => _pcm.Dispose();

    private void Send(float[] mono)
    {
        short[] samples = new short[mono.Length * _pcm.Channels];
        for (int n = 0; n < samples.Length; n++)
        {
            samples[n] = Sound.ToInt16(mono[n / _pcm.Channels]);
        }

        int at = 0;
        while (at < samples.Length)
        {
            int frames = _pcm.Write(samples.AsSpan(at));
            if (frames is Pcm.Xrun or Pcm.Suspended)
            {
                _pcm.Prepare();
            }
            else if (frames != Pcm.Interrupted)
            {
                _pcm.Check(frames);
                at += frames * _pcm.Channels;
            }
        }
    }
}
