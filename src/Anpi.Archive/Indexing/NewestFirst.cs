using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>Decides what to pass over, so that a long stretch of radio is recognised from its newest end, a piece at a time.</summary>
internal sealed record NewestFirst(long PieceMs)
{
    // Live sound is taken up this far back, which is longer than a message.
    private const long LiveMs = 45_000;

    // A splitter's saved place may lie a minute back, so less than this is no sign of having fallen behind.
    private const long BehindLiveMs = 120_000;

    public static NewestFirst Default { get; } = new(PieceMs: 20 * 60_000);

    /// <summary>Half a piece is not worth a seam.</summary>
    private long LongestWholeMs => PieceMs * 3 / 2;

    /// <summary>Moves the place to go on from near to the end, and leaves a gap behind it.</summary>
    public Progress SkipAhead(Progress progress, long endMs, bool isLive)
    {
        var rest = new Gap(progress.Position * PhoneSlot.FrameMs, endMs, progress.EndMs, progress.Splitter);
        Gap onCard = OnCard(rest, progress.StartMs);
        if (endMs - onCard.FromMs <= (isLive ? BehindLiveMs : LongestWholeMs))
        {
            return progress;
        }

        long frame = (endMs - (isLive ? LiveMs : PieceMs)) / PhoneSlot.FrameMs;
        long seamMs = frame * PhoneSlot.FrameMs;
        return progress with
        {
            Position = frame,
            Splitter = null,
            EndMs = Math.Max(progress.EndMs, seamMs),
            Gaps = [.. progress.Gaps, onCard with { ToMs = seamMs }],
        };
    }

    /// <summary>The gaps whose sound is still on the card, divided so that the last is one piece.</summary>
    public Gap[] WithShortLast(Progress progress)
    {
        IEnumerable<Gap> kept = progress.Gaps.Where(gap => gap.ToMs > progress.StartMs);
        Gap[] gaps = [.. kept.Select(gap => OnCard(gap, progress.StartMs))];
        if (gaps is not [.., Gap last] || last.ToMs - last.FromMs <= LongestWholeMs)
        {
            return gaps;
        }

        long seamMs = last.ToMs - PieceMs;
        return [.. gaps[..^1], last with { ToMs = seamMs }, last with { FromMs = seamMs, Splitter = null }];
    }

    /// <summary>Where retention has taken the sound after the saved place, what was known there no longer holds.</summary>
    private static Gap OnCard(Gap gap, long startMs) =>
        gap.FromMs < startMs ? gap with { FromMs = startMs, Splitter = null } : gap;
}
