using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Archive;

/// <summary>
/// Splits a stream of slots into headings, entries, messages and other talk. A passage is final once enough has been
/// heard after it. The result depends only on <see cref="State"/> and on the slots from <see cref="Resume"/> on, so a
/// restart goes on exactly as an unbroken run would.
/// </summary>
internal sealed class MessageSplitter(
    ProgrammeModel model,
    long resume,
    SplitterState state,
    Func<PhoneSlot[], Word[]> wordsIn
)
{
    private const int Second = 1000 / PhoneSlot.FrameMs;

    // Labelling begins when this many phrases are open, and the last few of them are left open.
    private const int WindowPhrases = 16;
    private const int LookAheadPhrases = 7;

    // After a break this long, nothing that follows can change what came before.
    private const int BreakFrames = 15 * Second;

    // After this much quiet, the last message has probably ended.
    private const int QuietFrames = 2 * Second;

    private readonly PhraseCutter _cutter = new();
    private readonly PhraseReader _reader = new(state.LastPhone, wordsIn);
    private readonly List<Phrase> _open = [];
    private long _settled = resume;

    /// <summary>The frame before which everything is final, or is known to hold no speech.</summary>
    public long Resume { get; private set; } = resume;

    public SplitterState State { get; private set; } = state;

    /// <summary>No phrase that is still to come begins before this frame.</summary>
    public long QuietUntil => _cutter.OpenSince ?? _settled;

    /// <summary>An entry that came at <see cref="Resume"/> would get a heading from before it.</summary>
    public bool HoldsHeading =>
        State.HeadingSureness >= PassageLayout.SureHeading
        && Resume - State.LastPhone <= PassageLayout.LongestBreakFrames;

    /// <param name="settled">No slot before this frame is still to come.</param>
    /// <returns>The passages that have become final.</returns>
    public List<Passage> Push(IEnumerable<PhoneSlot> slots, long settled)
    {
        List<Passage> final = [];
        foreach (PhoneSlot slot in slots.Where(slot => slot.Frame >= Resume))
        {
            _settled = slot.Frame;
            Take(_cutter.Push(slot), final);
        }

        _settled = Math.Max(_settled, settled);
        Take(_cutter.Reach(_settled), final);
        return final;
    }

    public List<Passage> Finish(long end)
    {
        List<Passage> final = [];
        Take(_cutter.Reach(long.MaxValue / 2), final);
        Settle(Lay(end), final);
        return final;
    }

    /// <summary>
    /// The passages after <see cref="Resume"/> as they seem so far, so that live sound is searchable at once. The one
    /// that is still being read is left out.
    /// </summary>
    public List<Passage> Provisional()
    {
        List<Passage> passages = Open();
        bool isStillRead = passages.Count > 0 && QuietUntil - _open[^1].Last < QuietFrames;
        return isStillRead ? passages[..^1] : passages;
    }

    /// <summary>All the passages after <see cref="Resume"/> as they seem so far.</summary>
    public List<Passage> Open() => [.. Lay().Select(laid => laid.Passage)];

    private void Take(PhoneSlot[]? piece, List<Passage> final)
    {
        if (piece is not null && _reader.Read(piece) is { } phrase)
        {
            SettleAtBreak(phrase.First, final);
            _open.Add(phrase);
            SettleOldest(final);
        }

        SettleAtBreak(QuietUntil, final);
        if (_open.Count == 0)
        {
            // A restart must not begin inside a piece that was left out.
            long afterPiece = piece?[^1].Frame + 1 ?? Resume;
            Resume = Math.Max(Math.Max(Resume, afterPiece), QuietUntil - PassageLayout.MarginFrames);
        }
    }

    private void SettleAtBreak(long quietUntil, List<Passage> final)
    {
        if (_open.Count > 0 && quietUntil - _open[^1].Last >= BreakFrames)
        {
            Settle(Lay(), final);
        }
    }

    /// <summary>It stops only before a clear phrase, because a restart would take an unclear one for noise.</summary>
    private void SettleOldest(List<Passage> final)
    {
        if (_open.Count < WindowPhrases || _open.Count <= State.LabelledAhead)
        {
            return;
        }

        List<LaidPassage> old = [.. Lay().TakeWhile(laid => laid.Phrases <= _open.Count - LookAheadPhrases)];
        int count = 1 + old.FindLastIndex(laid => _open[laid.Phrases].IsClear);
        Settle(old[..count], final);
    }

    private List<LaidPassage> Lay(long end = long.MaxValue)
    {
        if (_open.Count == 0)
        {
            return [];
        }

        Roles[] roles = model.Label(_open, State.Pauses, State.NextRoles);
        return [.. new PassageLayout(_open, roles, Resume, end).From(State)];
    }

    private void Settle(List<LaidPassage> passages, List<Passage> final)
    {
        if (passages is [.., LaidPassage last])
        {
            final.AddRange(passages.Select(laid => laid.Passage));
            _open.RemoveRange(0, last.Phrases);
            Resume = last.Resume;
            State = last.State with { LabelledAhead = _open.Count };
        }
    }
}
