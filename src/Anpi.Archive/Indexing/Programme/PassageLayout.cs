using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>A passage, and where the splitter stands once it is final.</summary>
/// <param name="Phrases">How many phrases it and those before it take up.</param>
internal sealed record LaidPassage(Passage Passage, int Phrases, long Resume, SplitterState State);

/// <summary>Groups labelled phrases into passages, and gives each part of a list its heading.</summary>
/// <param name="resume">The frame where the first passage may begin.</param>
/// <param name="end">The frame where the last must end.</param>
internal sealed class PassageLayout(IReadOnlyList<Phrase> phrases, Roles[] roles, long resume, long end)
{
    /// <summary>The quiet that is kept at each end of a passage.</summary>
    public const int MarginFrames = PhraseCutter.PauseFrames;

    private const int Second = 1000 / PhoneSlot.FrameMs;
    private const int MaxFrames = 40 * Second;
    private const int AlwaysCutFrames = 6 * Second;
    private const int MaxEntryFrames = 15 * Second;

    // Where a cut falls in no pause, the passage goes on by a name's length, so that a name on the cut is whole in it.
    private const int OverlapFrames = 3 * Second;

    // Within a list a wrong cut could part a surname from its given name, while a missed one only plays more.
    private const double CutBetweenEntries = 0.8;
    private const double Cut = 0.5;

    // Another list's heading is worse than none, so a heading must be well over an even chance.
    public const double SureHeading = 0.65;

    // Each phrase has some small doubt, which over hundreds of names must not add up to a lost heading.
    private const double NotableDoubt = 0.15;

    // A heading may have gone unheard in so long a break.
    public const int LongestBreakFrames = 30 * Second;

    public IEnumerable<LaidPassage> From(SplitterState state)
    {
        long start = resume;
        for (int first = 0; first < phrases.Count; )
        {
            int next = EndOfPassage(first);
            Part part = PartOf(first..next);
            start = Math.Max(start, phrases[first].First - MarginFrames);
            long cut = CutBefore(next);
            state = After(state, first..next, part, TimeRange.OfFrames(start, cut));

            bool hasHeading = part is Part.Entry or Part.Aside && state.HeadingSureness >= SureHeading;
            var placing = new Placing(part, Math.Round(roles[first].Begins, 2), hasHeading ? state.Heading : null);
            yield return new LaidPassage(Gather(first..next, start, cut, placing), next, cut, state);
            start = cut;
            first = next;
        }
    }

    private int EndOfPassage(int first)
    {
        for (int next = first + 1; next < phrases.Count; next++)
        {
            bool isInList = roles[next - 1].InList > Cut && roles[next].InList > Cut;
            if (
                roles[next].Begins >= (isInList ? CutBetweenEntries : Cut)
                || phrases[next].PauseBefore >= AlwaysCutFrames
            )
            {
                return next;
            }

            if (phrases[next].Last - phrases[first].First > (isInList ? MaxEntryFrames : MaxFrames))
            {
                int half = (first + next + 1) / 2;
                return Enumerable.Range(half, next - half + 1).MaxBy(at => phrases[at].PauseBefore);
            }
        }

        return phrases.Count;
    }

    private Part PartOf(Range range) => Enum.GetValues<Part>().MaxBy(part => roles[range].Sum(role => role.Of(part)));

    private long CutBefore(int next)
    {
        long last = phrases[next - 1].Last;
        if (next == phrases.Count)
        {
            return Math.Min(end, last + MarginFrames);
        }

        // The cutter gave the slots before the cut to one phrase and the rest to the other.
        long firstSlot = phrases[next].Slots[0].Frame;
        long middle = Math.Min(last + MarginFrames, (last + phrases[next].First + 1) / 2);
        return Math.Clamp(middle, Math.Min(firstSlot, phrases[next - 1].Slots[^1].Frame + 1), firstSlot);
    }

    private SplitterState After(SplitterState state, Range range, Part part, TimeRange time)
    {
        Phrase[] own = [.. phrases.Take(range)];
        int next = range.End.Value;
        double sureness = part switch
        {
            Part.Heading => roles[range].Max(role => role.Of(Part.Heading)),
            Part.Entry or Part.Aside => state.HeadingSureness * StaysInList(range),
            _ => 0,
        };
        return new SplitterState(
            [
                .. state
                    .Pauses.Concat(own.Select(phrase => phrase.PauseBefore))
                    .TakeLast(PhraseFeatures.RememberedPauses),
            ],
            own[^1].Last,
            next < phrases.Count ? Array.ConvertAll(roles[next].Probabilities, value => Math.Round(value, 3)) : null,
            part == Part.Heading ? time : state.Heading,
            Math.Round(sureness, 3)
        );
    }

    /// <summary>The probability that these phrases, taken for part of a list, hide no new heading.</summary>
    private double StaysInList(Range range)
    {
        if (phrases.Take(range).Any(phrase => phrase.PauseBefore > LongestBreakFrames))
        {
            return 0;
        }

        double doubt = roles[range].Max(role => role.Of(Part.Heading));
        return doubt < NotableDoubt ? 1 : 1 - doubt;
    }

    private Passage Gather(Range range, long start, long cut, Placing placing)
    {
        List<Phrase> heard = [.. phrases.Take(range)];
        if (phrases.ElementAtOrDefault(range.End.Value) is { RunsOn: true } following)
        {
            heard.Add(following);
            cut = Math.Min(cut + OverlapFrames, following.Last + 1);
        }

        var time = TimeRange.OfFrames(start, cut);
        return new Passage(
            start,
            cut,
            [.. heard.SelectMany(phrase => phrase.Slots).Where(time.Holds)],
            [.. heard.SelectMany(phrase => phrase.Words).Where(word => word.StartMs < time.EndMs)],
            placing
        );
    }
}
