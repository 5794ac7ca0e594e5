using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>
/// Cuts a stream of slots at every pause. Pauses are measured between likely phones, so hiss is a pause. Any chunking
/// of the stream gives the same pieces, and so does starting again at the first slot of any piece.
/// </summary>
internal sealed class PhraseCutter
{
    /// <summary>A gap between phones is a pause and about one phone, so this is a pause of a quarter of a second.</summary>
    public const int PauseFrames = 16;

    // Speech with no pause is cut at this length, but never nearer than the margin to either end.
    private const int MaxFrames = 10_000 / PhoneSlot.FrameMs;
    private const int CutMarginFrames = 3000 / PhoneSlot.FrameMs;

    // A doubtful slot belongs to the phrase whose likely phones are this near.
    private const int ReachFrames = PauseFrames / 2;

    private readonly List<PhoneSlot> _slots = [];
    private readonly List<PhoneSlot> _likely = [];

    /// <summary>The first likely phone of the piece that has not ended yet; null in a pause.</summary>
    public long? OpenSince => _likely.Count > 0 ? _likely[0].Frame : null;

    /// <returns>The piece that this slot shows to have ended, if any.</returns>
    public PhoneSlot[]? Push(PhoneSlot slot)
    {
        PhoneSlot[]? ended = Reach(slot.Frame);
        _slots.Add(slot);
        if (!slot.IsLikely)
        {
            return ended;
        }

        _likely.Add(slot);
        return slot.Frame - _likely[0].Frame < MaxFrames ? ended : TakeBefore(BestCut());
    }

    /// <param name="frame">No slot before this is still to come.</param>
    /// <returns>The piece that has ended by then, if any.</returns>
    public PhoneSlot[]? Reach(long frame)
    {
        if (_likely.Count == 0)
        {
            _slots.RemoveAll(slot => slot.Frame < frame - ReachFrames);
            return null;
        }

        long last = _likely[^1].Frame;
        return frame - last >= PauseFrames ? TakeBefore(last + ReachFrames) : null;
    }

    private PhoneSlot[] TakeBefore(long end)
    {
        long start = _likely[0].Frame - ReachFrames;
        PhoneSlot[] piece = [.. _slots.Where(slot => slot.Frame >= start && slot.Frame < end)];
        _slots.RemoveAll(slot => slot.Frame < end);
        _likely.RemoveAll(slot => slot.Frame < end);
        return piece;
    }

    /// <summary>The phone after the widest gap. A gap after a さん counts double, since it lies between two people.</summary>
    private long BestCut()
    {
        long Worth(int at)
        {
            long gap = _likely[at].Frame - _likely[at - 1].Frame;
            bool followsTitle = Honorifics.IndexIn(PhoneSlot.BestPhones(_likely[Math.Max(0, at - 3)..at])) == 0;
            return followsTitle ? 2 * gap : gap;
        }

        bool IsInMiddle(int at) =>
            _likely[at].Frame >= _likely[0].Frame + CutMarginFrames
            && _likely[at].Frame <= _likely[^1].Frame - CutMarginFrames;

        return _likely[Enumerable.Range(1, _likely.Count - 1).Where(IsInMiddle).MaxBy(Worth)].Frame;
    }
}
