using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Archive;

/// <summary>A stretch of frames to be stored as a message. One that starts where the last one did replaces it.</summary>
internal sealed record Passage(long Start, long End, PhoneSlot[] Slots, Word[] Words);

/// <summary>
/// Cuts a stream of slots into messages (the rules are in <c>docs/archive.md</c>). The result depends only on the slots
/// from <see cref="Resume"/> on and on the last passage, so a restart goes on exactly as an unbroken run would.
/// </summary>
/// <param name="wordsIn">The word recogniser. It hears a さんから whose phones came out wrong.</param>
internal sealed class MessageSplitter(long resume, Passage? last, Func<PhoneSlot[], Word[]> wordsIn)
{
    // Gaps are between phone peaks, so each is a pause and about one phone. They are set by judgement, not fitted:
    // a message's gap is longer than a usual full stop's, and shorter than a second's pause.
    private const int Second = 1000 / PhoneSlot.FrameMs;
    private const int MessageGap = Second * 98 / 100,
        Margin = Second * 46 / 100,
        SentenceGap = Second * 6 / 10,
        BreathGap = Second * 3 / 10;
    private const int JoinGap = 2 * Second,
        MaxWords = 6 * Second,
        HalfName = Second * 8 / 10,
        MaxJoined = 20 * Second;
    private const int MaxLength = 24 * Second,
        MinLength = 3 * Second,
        Overlap = 3 * Second;

    private readonly List<PhoneSlot> _slots = [],
        _likely = [];
    private (PhoneSlot[] Slots, Word[] Words) _decoded = ([], []);

    /// <summary>The frame before which everything is stored, or is known to hold no speech.</summary>
    public long Resume { get; private set; } = resume;

    /// <param name="settled">No slot before this frame is still to come.</param>
    public List<Passage> Push(IEnumerable<PhoneSlot> slots, long settled)
    {
        List<Passage> passages = [];
        foreach (PhoneSlot slot in slots.Where(slot => slot.Frame >= Resume))
        {
            Advance(slot.Frame, passages);
            _slots.Add(slot);
            if (slot.IsLikely)
            {
                _likely.Add(slot);
                SplitIfDue(passages);
            }
        }

        Advance(settled, passages);
        return passages;
    }

    public List<Passage> Finish(long end)
    {
        List<Passage> passages = [];
        if (_likely.Count > 0)
        {
            End(Math.Min(end, _likely[^1].Frame + Margin), passages);
        }

        return passages;
    }

    private void Advance(long frame, List<Passage> passages)
    {
        if (_likely.Count > 0 && frame - _likely[^1].Frame >= MessageGap)
        {
            End(_likely[^1].Frame + Margin, passages);
        }

        if (_likely.Count == 0)
        {
            MoveOn(Math.Max(Resume, frame - Margin));
        }
    }

    private void End(long end, List<Passage> passages)
    {
        while (GapBefore(SecondSenderByWords(end)) is int gap)
        {
            CutAt(gap, isSure: true, passages);
        }

        Close(end, end, passages);
    }

    private void SplitIfDue(List<Passage> passages)
    {
        // The words' second sender is not asked for here: cutting at it would leave the messages before it joined for good.
        if (GapBefore(SecondSender()) is int between)
        {
            CutAt(between, isSure: true, passages);
        }
        else if (_likely[^1].Frame - _likely[0].Frame >= MaxLength)
        {
            // In a list read without pauses, a gap after a さん is between two people.
            HashSet<long> afterTitles =
            [
                .. WordsBefore(long.MaxValue)
                    .Where(word => word.Term.Class == Term.Title)
                    .Select(word => word.EndMs / PhoneSlot.FrameMs),
            ];
            int[] gaps = Gaps(_likely[0].Frame + Overlap + MinLength, _likely[^1].Frame);
            long Worth(int gap) =>
                Width(gap)
                * (
                    afterTitles.Any(frame => frame >= _likely[gap - 1].Frame && frame <= _likely[gap].Frame)
                    && Width(gap) >= BreathGap
                        ? 2
                        : 1
                );
            long most = gaps.Max(Worth);
            int longest = gaps.First(gap => Worth(gap) >= 0.85 * most);
            CutAt(longest, isSure: Worth(longest) >= SentenceGap, passages);
        }
    }

    /// <summary>The last long pause between a message's names and the next one's sender.</summary>
    private int? GapBefore((long AfterNames, long Sender)? second) =>
        second is var (afterNames, sender)
        && Gaps(afterNames, sender - Second) is { Length: > 0 } between
        && between.Max(Width) is >= BreathGap and long widest
            ? between.Last(gap => Width(gap) >= 0.8 * widest)
            : null;

    /// <summary>As <see cref="SecondSender"/>, anywhere in the words so far. The first message's own さんから may have been lost.</summary>
    private (long, long)? SecondSenderByWords(long end)
    {
        Word[] words = _likely.Count < 2 || _likely[^1].Frame - _likely[0].Frame < MaxWords ? [] : WordsBefore(end);
        int[] titles =
        [
            .. Enumerable.Range(0, Math.Max(0, words.Length - 1)).Where(at => words[at].Term.Class == Term.Title),
        ];
        bool IsSender(int title) => words[title + 1].Term.Kana == "カラ";
        long Frame(int title) => words[title].StartMs / PhoneSlot.FrameMs;
        return titles
            .Zip(titles.Skip(1))
            .Where(pair =>
                !IsSender(pair.First) && IsSender(pair.Second) && Frame(pair.Second) - Frame(pair.First) >= MinLength
            )
            .Select(pair => ((long, long)?)(Frame(pair.First) + Second, Frame(pair.Second)))
            .FirstOrDefault();
    }

    private Word[] WordsBefore(long end) =>
        WordsIn([.. _slots.Where(slot => slot.Frame >= _likely[0].Frame - Margin && slot.Frame < end)]);

    /// <summary>Most passages are asked about twice.</summary>
    private Word[] WordsIn(PhoneSlot[] slots) =>
        (_decoded = slots.SequenceEqual(_decoded.Slots) ? _decoded : (slots, wordsIn(slots))).Words;

    /// <summary>When a second 「さんから」 has just been heard: where the first message's names end, and where it is.</summary>
    private (long, long)? SecondSender()
    {
        int length = Honorifics.Sender.Length;
        if (
            _likely.Count < 2 * length
            || !_likely[^length..].Select(slot => slot.Best).SequenceEqual(Honorifics.Sender)
        )
        {
            return null;
        }

        ReadOnlySpan<byte> before = [.. _likely[..^length].Select(slot => slot.Best)];
        int first = before.IndexOf(Honorifics.Sender),
            addressee = first < 0 ? -1 : Honorifics.IndexIn(before[(first + length)..]);
        return addressee < 0 ? null : (_likely[first + length + addressee].Frame + Second, _likely[^length].Frame);
    }

    /// <summary>A gap is known by the likely slot after it.</summary>
    private int[] Gaps(long from, long to) =>
        [
            .. Enumerable
                .Range(1, _likely.Count - 1)
                .Where(gap => _likely[gap].Frame >= from && _likely[gap].Frame <= to),
        ];

    private long Width(int gap) => _likely[gap].Frame - _likely[gap - 1].Frame;

    /// <summary>A short gap may lie inside a name, so the next message then begins a name's length before it.</summary>
    private void CutAt(int gap, bool isSure, List<Passage> passages)
    {
        long middle = _likely[gap].Frame - Width(gap) / 2;
        Close(middle, isSure ? middle : middle - Overlap, passages);
    }

    private void Close(long end, long next, List<Passage> passages)
    {
        long start = Math.Max(Resume, _likely[0].Frame - Margin);
        PhoneSlot[] slots = [.. _slots.Where(slot => slot.Frame >= start && slot.Frame < end)];
        if (IsSpeech(slots))
        {
            var passage = new Passage(start, end, slots, WordsIn(slots));
            passages.Add(
                last =
                    last is not null && Continues(last, passage)
                        ? new Passage(last.Start, end, slots = [.. last.Slots, .. slots], WordsIn(slots))
                        : passage
            );
        }

        MoveOn(next);
    }

    private void MoveOn(long frame)
    {
        Resume = frame;
        _slots.RemoveAll(slot => slot.Frame < frame);
        _likely.RemoveAll(slot => slot.Frame < frame);
    }

    /// <summary>
    /// Music gives stray phones, but doubtful ones. In 18 minutes of instrumental music no passage had three sure phones or
    /// a mean above 0.66, while 325 of 326 passages of speech over a simulated radio had one or the other.
    /// </summary>
    private static bool IsSpeech(PhoneSlot[] slots) =>
        slots.Where(slot => slot.IsLikely).Select(slot => slot.Guesses[0].Probability).ToArray()
            is { Length: >= 3 } best
        && (best.Count(probability => probability >= 0.9f) >= 3 || best.Average() >= 0.7f);

    /// <summary>A slow announcer's pause inside a message is as long as a quick one's between messages, so the words decide.</summary>
    private static bool Continues(Passage before, Passage after)
    {
        long gap = after.Start - before.End + 2 * Margin;
        if (after.Start <= before.End || gap >= JoinGap || after.End - before.Start > MaxJoined)
        {
            return false;
        }

        ReadOnlySpan<byte> head = PhoneSlot.BestPhones(before.Slots),
            rest = PhoneSlot.BestPhones(after.Slots);
        static bool HasTitle(Passage passage) => Array.Exists(passage.Words, word => word.Term.Class == Term.Title);
        return Honorifics.IndexIn(head) < 0 && !HasTitle(before)
            ? before.End - before.Start <= HalfName + 2 * Margin
            : head.EndsWith(Honorifics.Sender)
                || before.Words is [.., { Term.Class: Term.Title }, { Term.Kana: "カラ" }]
                || (Honorifics.IndexIn(rest) < 0 && !HasTitle(after) && after.End - after.Start <= MaxWords);
    }
}
