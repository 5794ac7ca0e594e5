using Anpi.Audio.Native;

namespace Anpi.Audio;

public sealed class AlsaInput : ISoundInput
{
    private const int PeriodMs = 20;
    private const int StallMs = 2000;
    private const int BufferMs = 2000;

    private readonly Pcm _pcm;
    private readonly short[] _samples;
    private bool _started;

    public AlsaInput(string name)
    {
        _pcm = Pcm.Open(name, capture: true, PeriodMs, BufferMs);
        _samples = new short[_pcm.Rate * PeriodMs / 1000 * _pcm.Channels];
    }

    public int Overruns { get; private set; }

    public RawBlock? Read()
    {
        while (true)
        {
            if (!_started)
            {
                // Reading does not start every driver: snd-aloop answers EIO without this.
                _pcm.Prepare();
                _pcm.Start();
                _started = true;
            }

            int frames = _pcm.Read(_samples);
            if (frames is Pcm.Xrun or Pcm.Suspended)
            {
                Overruns++;
                _started = false;
                continue;
            }

            bool nothingYet = frames is 0 or Pcm.TryAgain or Pcm.Interrupted;
            if (!nothingYet)
            {
                _pcm.Check(frames);
                return RawBlock.Of(_samples.AsSpan(0, frames * _pcm.Channels), _pcm.Rate, _pcm.Channels);
            }

            bool soundCame = _pcm.Wait(StallMs);
            if (!soundCame)
            {
                throw new IOException("the card has stopped sending sound");
            }
        }
    }

    public void Dispose() => _pcm.Dispose();
}
