using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>Tells a whole name from part of a longer one: 山田 in 山田花子さん, or 山田けん in 山田けんじさん.</summary>
public static class NameEdges
{
    private const int PauseFrames = 15,
        HalfNameMorae = 4,
        GivenNamePhones = 11,
        EndingPhones = 4;

    private static readonly byte[][] Particles =
    [
        .. "n o|k a r a|w a".Split('|').Select(particle => Phones.Parse(particle)),
    ];

    /// <summary>1 when a title follows the match, and less for what a narrow band makes of さん, such as タン or サメ.</summary>
    public static double TitleLikeness(Match match)
    {
        byte[] after = PhoneSlot.BestPhones(After(match).Take(5));
        return Honorifics.IndexIn(after) == 0 ? 1
            : after is [byte onset, Phones.A, byte end, ..]
            && Phones.IsConsonant(onset)
            && Phones.Name(end) is "N" or "m" or "n"
                ? 0.7
            : 0;
    }

    /// <summary>How many of its ends the word transcript shows to be a name's: a particle before it, and a title after.</summary>
    public static int EdgesInWords(Match match) =>
        match is { Message.WordPhones: { } phones, InWords: { } found }
            ? (Honorifics.IndexIn(phones.AsSpan(found.Last + 1)) == 0 ? 1 : 0)
                + (
                    found.First == 0
                    || Array.Exists(Particles, particle => phones.AsSpan(0, found.First).EndsWith(particle))
                        ? 1
                        : 0
                )
            : 0;

    /// <summary>True only on evidence: the さん comes too late, or a short match begins in the middle of what the さん follows.</summary>
    public static bool IsPartOfLongerName(Match match)
    {
        PhoneSlot[] after = [.. After(match).Take(GivenNamePhones + 4)];
        int title = Honorifics.IndexIn(PhoneSlot.BestPhones(after));
        bool isShort =
            match.Matcher.Reading.Slots.Count(slot => slot.IsLikely && !Phones.IsConsonant(slot.Best)) <= HalfNameMorae;
        if (title == 0)
        {
            return isShort && !BeginsAtEdge(match);
        }

        // A single stray phone before the さん is more often the recogniser's than the name's, unless it is a clear vowel.
        bool goesOn =
            title > 1 || (title == 1 && Phones.IsVowel(after[0].Best) && after[0].Guesses[0].Probability > 0.9);
        return goesOn && title <= (isShort ? GivenNamePhones : EndingPhones);
    }

    private static IEnumerable<PhoneSlot> After(Match match) =>
        match.Message.Slots.Skip(match.Alignment.Last + 1).Where(slot => slot.IsLikely);

    private static bool BeginsAtEdge(Match match)
    {
        PhoneSlot[] before = [.. match.Message.Slots.Take(match.Alignment.First).Where(slot => slot.IsLikely)];
        return before.Length == 0
            || (
                match.Message.HasAudio
                && match.Message.Slots[match.Alignment.First].Frame - before[^1].Frame >= PauseFrames
            )
            || Particles.Any(particle => PhoneSlot.BestPhones(before).AsSpan().EndsWith(particle));
    }
}
