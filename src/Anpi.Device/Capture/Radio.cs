using System.Collections.Concurrent;
using Anpi.Audio;

namespace Anpi.Device;

/// <summary>
/// Reads the radio and does nothing else, so that a slow card or a busy processor never makes it miss sound.
/// </summary>
internal sealed class Radio(Connector<ISoundInput> connector, TimeProvider time, Faults faults, Action<string> log)
    : IDisposable
{
    private const int MaxQueuedMs = 30_000;
    private const int StillMissingMs = 10_000;
    private const int LongGoneMs = 30_000;
    private const int IdleMs = 10;
    private const int RetryMs = 100;

    private readonly ReconnectingDevice<ISoundInput> _device = new(connector, Fault.NoRadio, time, faults);
    private readonly BlockingCollection<RawBlock?> _blocks = [];
    private readonly PaceCheck _pace = new();
    private SignalCheck _signal = new();
    private ISoundInput? _input;
    private int _overrunsOfInput;
    private long _queuedMs;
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

    private long OpenGapMs => _isInGap ? time.UptimeMs() - _lastSoundMs : 0;

    private bool IsQueueFull => Interlocked.Read(ref _queuedMs) > MaxQueuedMs;

    /// <summary>The next block, or null for a break in the sound. False when there is nothing yet.</summary>
    public bool TryTake(out RawBlock? block, int waitMs)
    {
        bool taken = _blocks.TryTake(out block, waitMs);
        Interlocked.Add(ref _queuedMs, -Milliseconds(block));
        CheckSignal(block);
        return taken;
    }

    public void Round(CancellationToken stop)
    {
        if (HasEnded || IsQueueFull)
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

    private static long Milliseconds(RawBlock? block) => (long)Math.Ceiling(1000 * (block?.Seconds ?? 0));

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
        Interlocked.Add(ref _queuedMs, Milliseconds(block));
        _blocks.Add(block);
    }

    /// <summary>This runs on the taker's thread, which has time to spare.</summary>
    private void CheckSignal(RawBlock? block)
    {
        if (block is not null)
        {
            _signal.Add(block.Value);
            faults.Report(this, Fault.BadSignal, _pace.Problem ?? _signal.Problem);
        }
        else if (OpenGapMs > LongGoneMs)
        {
            _signal = new SignalCheck();
            faults.Clear(this);
        }
    }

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

        _blocks.Add(null);
    }
}
