using Anpi.Audio;

namespace Anpi.Device;

/// <summary>
/// Reads one card or command and does nothing else, so that a slow card or a busy processor never makes it miss sound.
/// </summary>
internal sealed class Radio(Connector<ISoundInput> connector, TimeProvider time, Faults faults, Action<string> log)
    : IDisposable
{
    private const int StillMissingMs = 10_000;
    private const int LongGoneMs = 30_000;
    private const int IdleMs = 10;
    private const int RetryMs = 100;

    private readonly ReconnectingDevice<ISoundInput> _device = new(connector, Fault.NoRadio, time, faults);
    private readonly List<RadioFeed> _feeds = [];
    private readonly PaceCheck _pace = new();
    private ISoundInput? _input;
    private int _overrunsOfInput;
    private long _lastSoundMs;
    private long _endedGapsMs;
    private long _missedAtMs = int.MinValue;
    private bool _isFlowing;
    private volatile bool _isInGap;

    public int Overruns { get; private set; }

    /// <summary>The times that the radio went away.</summary>
    public int Gaps { get; private set; }

    /// <summary>Each gap counts from the last sound before it, so the wait for a hung source is included.</summary>
    public double GapSeconds => (_endedGapsMs + OpenGapMs) / 1000.0;

    /// <summary>It is away, or came back too lately for its sound to be on the card.</summary>
    public bool IsMissing => time.UptimeMs() - _missedAtMs < StillMissingMs;

    public bool HasEnded { get; private set; }

    public bool IsLongGone => OpenGapMs > LongGoneMs;

    /// <inheritdoc cref="PaceCheck"/>
    public string? PaceProblem => _pace.Problem;

    private long OpenGapMs => _isInGap ? time.UptimeMs() - _lastSoundMs : 0;

    /// <summary>Gives a station its sound. It is called before the first round.</summary>
    /// <param name="side">Null for the whole input.</param>
    public RadioFeed Feed(Side? side, Faults ofStation)
    {
        var feed = new RadioFeed(this, side, ofStation) { IsSecond = _feeds.Count > 0 };
        _feeds.Add(feed);
        return feed;
    }

    public void Round(CancellationToken stop)
    {
        if (HasEnded || _feeds.Exists(feed => feed.IsFull))
        {
            _pace.HoldUp();
            stop.WaitHandle.WaitOne(IdleMs);
            return;
        }

        bool isConnected = _device.Use(Read);
        if (!isConnected)
        {
            Break(isGap: true);
            _missedAtMs = time.UptimeMs();
            stop.WaitHandle.WaitOne(RetryMs);
        }
    }

    public void Dispose() => _device.Dispose();

    private void Read(ISoundInput input)
    {
        if (input != _input)
        {
            Break(isGap: true);
            _input = input;
            _overrunsOfInput = 0;
        }

        RawBlock? block = input.Read();
        if (block is null)
        {
            Break(isGap: false);
            HasEnded = true;
            return;
        }

        CountOverruns(input.Overruns);
        if (input is CommandInput)
        {
            _pace.Add(block.Value.Seconds, block.Value.Rate, time.UptimeMs());
        }

        long gapMs = OpenGapMs;
        _isInGap = false;
        _endedGapsMs += gapMs;
        _lastSoundMs = time.UptimeMs();
        _isFlowing = true;
        Pass(block);
    }

    private void Pass(RawBlock? block) => _feeds.ForEach(feed => feed.Add(block));

    private void CountOverruns(int overrunsOfInput)
    {
        if (overrunsOfInput > _overrunsOfInput)
        {
            Overruns += overrunsOfInput - _overrunsOfInput;
            _overrunsOfInput = overrunsOfInput;
            log($"radio overrun number {Overruns}: some sound was lost");
        }
    }

    private void Break(bool isGap)
    {
        if (!_isFlowing)
        {
            return;
        }

        _isFlowing = false;
        _pace.Interrupt();
        if (isGap)
        {
            Gaps++;
            _isInGap = true;
        }

        Pass(null);
    }
}
