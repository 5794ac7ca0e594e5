using System.Collections.Concurrent;
using Anpi.Audio;

namespace Anpi.Device;

/// <summary>Reads the radio and does nothing else, so that a slow card or a busy processor never makes it miss sound.</summary>
public sealed class Radio(Connector<ISoundInput> connector, Faults faults, Action<string> log) : IDisposable
{
    private const double MaxQueuedSeconds = 30;

    private readonly ReconnectingDevice<ISoundInput> _device = new(connector, Fault.NoRadio, faults);
    private readonly BlockingCollection<RawBlock?> _blocks = [];
    private ISoundInput? _input;
    private long _queuedMs,
        _lostAt,
        _missedAt = int.MinValue;
    private int _counted;
    private bool _flowing;

    public int Overruns { get; private set; }

    /// <summary>The times that the radio went away.</summary>
    public int Gaps { get; private set; }

    public double GapSeconds { get; private set; }

    /// <summary>It is away, or came back too lately for its sound to be on the card.</summary>
    public bool IsMissing => Environment.TickCount64 - _missedAt < 10_000;

    public bool HasEnded { get; private set; }

    /// <summary>The next block, or null for a break in the sound. False when there is nothing yet.</summary>
    public bool TryTake(out RawBlock? block, int waitMs)
    {
        bool taken = _blocks.TryTake(out block, waitMs);
        Interlocked.Add(ref _queuedMs, -Milliseconds(block));
        return taken;
    }

    public void Round(CancellationToken stop)
    {
        if (HasEnded || Interlocked.Read(ref _queuedMs) > MaxQueuedSeconds * 1000)
        {
            stop.WaitHandle.WaitOne(10);
        }
        else if (!_device.Use(Read))
        {
            Break(isGap: true);
            _missedAt = Environment.TickCount64;
            stop.WaitHandle.WaitOne(100);
        }
    }

    public void Dispose() => _device.Dispose();

    private static long Milliseconds(RawBlock? block) => (long)Math.Ceiling(1000 * (block?.Seconds ?? 0));

    private void Read(ISoundInput input)
    {
        if (input != _input)
        {
            Break(isGap: true);
            (_input, _counted) = (input, 0);
        }

        if (input.Read() is not { } block)
        {
            Break(isGap: false);
            HasEnded = true;
            return;
        }

        if (input.Overruns > _counted)
        {
            (Overruns, _counted) = (Overruns + input.Overruns - _counted, input.Overruns);
            log($"radio overrun number {Overruns}: some sound was lost");
        }

        GapSeconds += !_flowing && Gaps > 0 ? (Environment.TickCount64 - _lostAt) / 1000.0 : 0;
        _flowing = true;
        Interlocked.Add(ref _queuedMs, Milliseconds(block));
        _blocks.Add(block);
    }

    private void Break(bool isGap)
    {
        if (_flowing)
        {
            (_flowing, _lostAt, Gaps) = (false, Environment.TickCount64, Gaps + (isGap ? 1 : 0));
            _blocks.Add(null);
        }
    }
}
