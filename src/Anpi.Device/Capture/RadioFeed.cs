using System.Collections.Concurrent;
using Anpi.Audio;

namespace Anpi.Device;

/// <summary>
/// One station's sound, on its way from the <see cref="Radio"/>'s thread to the <see cref="Recorder"/>'s. It is parted
/// from the other side's and checked on the recorder's thread, which has time to spare.
/// </summary>
/// <param name="side">Null for the whole input.</param>
internal sealed class RadioFeed(Radio radio, Side? side, Faults faults)
{
    private const int MaxQueuedMs = 30_000;

    private readonly BlockingCollection<RawBlock?> _blocks = [];
    private SignalCheck _signal = new();
    private MonoCheck _mono = new();
    private long _queuedMs;

    /// <summary>Another station has the other side, so this one would only double it if the input were mono.</summary>
    public bool IsSecond { get; init; }

    public bool IsFull => Interlocked.Read(ref _queuedMs) > MaxQueuedMs;

    /// <param name="block">Null for a break in the sound.</param>
    public void Add(RawBlock? block)
    {
        Interlocked.Add(ref _queuedMs, Milliseconds(block));
        _blocks.Add(block);
    }

    /// <summary>The next block, or null for a break in the sound. False when there is nothing yet.</summary>
    public bool TryTake(out RawBlock? block, int waitMs)
    {
        bool taken = _blocks.TryTake(out RawBlock? whole, waitMs);
        Interlocked.Add(ref _queuedMs, -Milliseconds(whole));
        block = side is null ? whole : whole?.Channel((int)side);
        if (whole is not null)
        {
            Check(whole.Value, own: block!.Value);
        }
        else if (radio.IsLongGone)
        {
            _signal = new SignalCheck();
            _mono = new MonoCheck();
            faults.Clear(this);
        }

        return taken;
    }

    private static long Milliseconds(RawBlock? block) => (long)Math.Ceiling(1000 * (block?.Seconds ?? 0));

    private void Check(RawBlock whole, RawBlock own)
    {
        _signal.Add(own);
        if (IsSecond)
        {
            _mono.Add(whole);
        }

        faults.Report(this, Fault.BadSignal, radio.PaceProblem ?? _mono.Problem ?? _signal.Problem);
    }
}
