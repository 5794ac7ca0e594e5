namespace Anpi.Audio;

/// <summary>
/// Finds which channels carry the speech. Loudness does not tell: a loose plug hums louder than any announcer.
/// </summary>
public sealed class SpeechLocator(int rate, int channels)
{
    // These swings lie between that of steady noise and that of speech in noise. The tests hold both sides.
    private const double LeastSwingDb = 1.5;
    private const double ProgrammeSwingDb = 3;

    // A channel must swing this many times more than another to be preferred to it.
    private const double Advantage = 1.5;

    // What is 40 dB under the loudest channel is crosstalk or dither.
    private const double FloorShare = 1e-4;
    private const double LeastPower = 1e-20;

    // Two channels carry one programme when their waves, or their levels, correlate more than this.
    private const double LeastCorrelation = 0.5;

    // The evidence of two programmes fades slowly, so that it outlasts a pause in either.
    private const double SureRivalSeconds = 4;
    private const double MostRivalSeconds = 10;
    private const double RivalFading = 0.1;

    private readonly int _samplesPerFrame = (int)(rate * Syllables.FrameSeconds);
    private readonly SpeechBand[] _bands = [.. Enumerable.Range(0, channels).Select(_ => new SpeechBand(rate))];
    private readonly Syllables[] _syllables = [.. Enumerable.Range(0, channels).Select(_ => new Syllables())];
    private readonly double[] _frameEnergies = new double[channels];
    private readonly double[,] _covariance = new double[channels, channels];
    private int _samplesInFrame;
    private int? _speaking;
    private double _sharedSwing;
    private double _rivalSeconds;

    /// <summary>The channel with the clearest speech, or the loudest until there has been any.</summary>
    public int Leader => _speaking ?? Channels.MaxBy(channel => _covariance[channel, channel]);

    /// <summary>Each side of a stereo pair has a programme of its own, as in bilingual television.</summary>
    public bool HasTwoProgrammes => _rivalSeconds >= SureRivalSeconds;

    private IEnumerable<int> Channels => Enumerable.Range(0, channels);

    public void Add(ReadOnlySpan<float> interleaved)
    {
        Forget(seconds: (double)interleaved.Length / channels / rate);
        Span<double> filtered = stackalloc double[channels];
        for (int at = 0; at + channels <= interleaved.Length; at += channels)
        {
            for (int channel = 0; channel < channels; channel++)
            {
                filtered[channel] = _bands[channel].Next(interleaved[at + channel]);
            }

            Accumulate(filtered);
            if (_samplesInFrame == _samplesPerFrame)
            {
                EndFrame();
            }
        }
    }

    /// <summary>
    /// Each channel's part in the leader's speech, at any scale: negative in opposite phase, and zero for a channel
    /// with something else. This is one step of power iteration, which is exact when the channels carry one signal.
    /// </summary>
    internal double[] Weights()
    {
        int leader = Leader;
        return [.. Channels.Select(channel => Accompanies(channel, leader) ? Covariance(channel, leader) : 0)];
    }

    private bool Accompanies(int channel, int leader)
    {
        double mostShared = Math.Sqrt(Covariance(channel, channel) * Covariance(leader, leader));
        bool hasSameWave = Math.Abs(Covariance(channel, leader)) >= LeastCorrelation * mostShared;
        bool isAsClear = Advantage * _syllables[channel].SwingDb >= _syllables[leader].SwingDb;
        return hasSameWave && isAsClear;
    }

    private double Covariance(int a, int b) => _covariance[Math.Max(a, b), Math.Min(a, b)];

    private void Forget(double seconds)
    {
        double keep = Math.Exp(-seconds / Syllables.MemorySeconds);
        for (int a = 0; a < channels; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                _covariance[a, b] *= keep;
            }
        }
    }

    private void Accumulate(ReadOnlySpan<double> filtered)
    {
        _samplesInFrame++;
        for (int a = 0; a < channels; a++)
        {
            _frameEnergies[a] += filtered[a] * filtered[a];
            for (int b = 0; b <= a; b++)
            {
                _covariance[a, b] += filtered[a] * filtered[b];
            }
        }
    }

    private void EndFrame()
    {
        double floor = LeastPower + FloorShare * _syllables.Max(channel => channel.Power);
        for (int channel = 0; channel < channels; channel++)
        {
            _syllables[channel].Add(_frameEnergies[channel] / _samplesPerFrame, floor);
        }

        Array.Clear(_frameEnergies);
        _samplesInFrame = 0;
        if (_syllables is [var left, var right])
        {
            WeighRivalry(left, right);
        }

        _speaking = HasTwoProgrammes ? MainSide() : Clearest();
    }

    private void WeighRivalry(Syllables left, Syllables right)
    {
        _sharedSwing = left.Follow(_sharedSwing, left.DeviationDb * right.DeviationDb, Syllables.MemorySeconds);
        bool bothSwing = Math.Min(left.SwingDb, right.SwingDb) >= ProgrammeSwingDb;
        bool swingTogether = _sharedSwing >= LeastCorrelation * left.SwingDb * right.SwingDb;
        double change = bothSwing && !swingTogether ? 1 : -RivalFading;
        _rivalSeconds = Math.Clamp(_rivalSeconds + change * Syllables.FrameSeconds, 0, MostRivalSeconds);
    }

    /// <summary>The left, where broadcasters put the main language, unless the right is much more like speech.</summary>
    private int MainSide() => _syllables[1].LongSwingDb > Advantage * _syllables[0].LongSwingDb ? 1 : 0;

    /// <summary>Through a pause the choice stays as it was.</summary>
    private int? Clearest()
    {
        int best = Channels.MaxBy(channel => _syllables[channel].SwingDb);
        double toBeatDb = _speaking is int current ? Advantage * _syllables[current].SwingDb : 0;
        return _syllables[best].SwingDb > Math.Max(LeastSwingDb, toBeatDb) ? best : _speaking;
    }
}
