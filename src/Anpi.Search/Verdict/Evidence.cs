using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>What the confidence is computed from. A good total can hide a wrong half, so the weakest parts count by themselves.</summary>
internal static class Evidence
{
    public const int Count = 25,
        WordsFrom = 20;

    // Beyond this the two have nothing in common, and a match this far behind the best is not worth measuring.
    private const double MaxSubwordDistance = 1,
        HopelessNats = 15;

    // Forgiveness ends at about one wrong phone in six. Without an end, noise that matches nothing would be forgiven everything.
    private const double MaxDoubt = 0.8;

    /// <param name="bestScore">Of any message, for this question.</param>
    /// <param name="hours">Searched. Chance matches, and people of nearly the same name, grow with it.</param>
    public static double[] Of(Question question, Match match, double bestScore, double hours, PaperMethods methods)
    {
        (Alignment alignment, PhoneSlot[] asked) = (match.Alignment, match.Matcher.Reading.Slots);
        // The whole message shows how bad the reception was, and so how much a mismatch may be forgiven.
        double reception = Doubt(match.Message.Slots),
            askedDoubt = question.Spoken ? Doubt(asked) : 0,
            garble = Math.Max(0, reception - MaxDoubt) + Math.Max(0, askedDoubt - MaxDoubt);
        (reception, askedDoubt) = (Math.Min(reception, MaxDoubt), Math.Min(askedDoubt, MaxDoubt));
        double phones = Math.Max(1, asked.Sum(slot => slot.Presence)),
            worst = alignment.WorstRun(),
            size = Math.Log(1 + hours / 0.25);
        (double head, double tail) = (
            Weakest(alignment.Gains, asked, phones),
            Weakest([.. alignment.Gains.Reverse()], [.. asked.Reverse()], phones)
        );
        bool hopeless = match.Score < bestScore - HopelessNats;
        (double wordScore, double wordWorst) = (hopeless ? alignment : match.InWords) is { } words
            ? (words.Score, words.WorstRun())
            : (-10, -12);
        return
        [
            1,
            Math.Clamp(match.Score, -10, 30) / 10,
            Math.Clamp(match.Score, -10, 12) / 10,
            (match.Score - match.Matcher.BestScore) / phones,
            Math.Max(worst, -12) / 5,
            Math.Max(worst, -2.5) / 5,
            Math.Clamp(Math.Min(head, tail), -8, 8) / 5,
            Math.Clamp(Math.Max(head, tail), -8, 10) / 5,
            Math.Log(Math.Min(phones, 20) / 14),
            askedDoubt,
            Math.Min(Doubt(match.Heard), 1.5 * MaxDoubt),
            Math.Max(match.Score - bestScore, -10) / 5,
            NameEdges.TitleLikeness(match),
            size,
            size * Math.Max(worst, -12) / 5,
            size * Math.Clamp(match.Score, -10, 30) / 10,
            methods.SubwordDp ? 5 * SubwordDistance(match, hopeless) : 0,
            reception,
            (reception + askedDoubt) * Math.Max(worst, -12) / 5,
            garble,
            (Math.Max(wordScore, -10) - match.Matcher.BestScore) / phones,
            Math.Max(wordWorst, -12) / 5,
            Math.Max(wordWorst, -3) / 3,
            (reception + askedDoubt) * Math.Max(wordWorst, -12) / 5,
            hopeless ? 0 : NameEdges.EdgesInWords(match) / 2.0,
        ];
    }

    private static double SubwordDistance(Match match, bool hopeless) =>
        hopeless ? MaxSubwordDistance : Math.Min(MaxSubwordDistance, match.SubwordDistance);

    /// <summary>The least that any beginning of the name earns, from its first third to all but its last.</summary>
    private static double Weakest(double[] gains, PhoneSlot[] slots, double phones)
    {
        double weakest = double.PositiveInfinity,
            sum = 0,
            covered = 0;
        for (int n = 0; n < gains.Length && (covered < phones * 2 / 3 || double.IsInfinity(weakest)); n++)
        {
            (sum, covered) = (sum + gains[n], covered + slots[n].Presence);
            weakest = covered >= phones / 3 || n == gains.Length - 1 ? Math.Min(weakest, sum) : weakest;
        }

        return weakest;
    }

    /// <summary>The expected share of wrong phones, by the recogniser's own account.</summary>
    private static double Doubt(ReadOnlySpan<PhoneSlot> slots)
    {
        double wrong = 0,
            phones = 0.5;
        foreach (PhoneSlot slot in slots)
        {
            (wrong, phones) = (
                wrong + 1 - Math.Max(slot.Guesses[0].Probability, 1 - slot.Presence),
                phones + slot.Presence
            );
        }

        return 5 * wrong / phones;
    }
}
