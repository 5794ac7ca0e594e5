namespace Anpi.Phonetics;

/// <summary>The ways to read a name written with kanji: a list's furigana, and then each reading of its surname with each of its given name.</summary>
public static class KanjiReadings
{
    public const int MaxReadings = 32;

    // In nats. They were set by judgement, and are not fitted.
    private const double BeamWidth = 11;
    private const double CutBeamWidth = 4;
    private const double GivenNameFirstCost = 3;

    // Someone who types kanji knows the reading, so a rarer one is held against them only in part.
    private const double PenaltyPerNat = 0.25;
    private const double MaxPenaltyNats = 2;
    private const double MaxGuessPenaltyNats = 4;

    private const int MaxCuts = 3;
    private const int LongestHalf = 8;

    /// <param name="parts">The name, split where the user put a space.</param>
    /// <returns>The likeliest first.</returns>
    public static IEnumerable<Reading> Of(string[] parts, NameKnowledge? knowledge = null)
    {
        knowledge ??= NameKnowledge.None;
        Reading[] listed = [.. Listed(parts, knowledge).Select(kana => new Reading(kana, Kana.Pronounce(kana)))];
        IEnumerable<Reading> others = FromDictionaries(parts, knowledge);
        if (listed.Length == 0)
        {
            return others;
        }

        // Any other reading is a namesake's, or an announcer's mistake.
        return listed.Concat(others.Select(reading => reading.AsSecondGuess())).DistinctBy(reading => reading.Kana);
    }

    /// <summary>For the names of a long list. It does not weigh how common a sound is.</summary>
    public static IEnumerable<string> Likeliest(string[] parts) => QuickReadings.Of(parts);

    internal static IEnumerable<string> Listed(string[] parts, NameKnowledge knowledge)
    {
        IEnumerable<string> readings = knowledge.Furigana.OfName(string.Concat(parts));
        if (!readings.Any() && parts is [var givenName, var surname])
        {
            readings = knowledge.Furigana.OfName(surname + givenName);
        }

        return readings.SelectMany(kana => new[] { KanaReadings.WithSmallLetters(kana, knowledge), kana }).Distinct();
    }

    private static IEnumerable<Reading> FromDictionaries(string[] parts, NameKnowledge knowledge)
    {
        HalfReading[] all =
        [
            .. LikelyCuts(parts, knowledge)
                .SelectMany((cut, rank) => cut.Readings(withPieced: rank == 0))
                .OrderBy(reading => reading.Cost),
        ];
        return all.TakeWhile(reading => reading.Cost <= all[0].Cost + BeamWidth)
            .DistinctBy(reading => reading.Kana)
            .Take(MaxReadings)
            .Select(reading => ToReading(reading, behindNats: reading.Cost - all[0].Cost));
    }

    private static Reading ToReading(HalfReading reading, double behindNats)
    {
        double penalty = Math.Min(PenaltyPerNat * behindNats, reading.Guessed ? MaxGuessPenaltyNats : MaxPenaltyNats);
        return new Reading(reading.Kana, Kana.Pronounce(reading.Kana), (float)penalty, reading.Guessed);
    }

    /// <summary>The best first. The given name is taken to come first only where that beats every other way.</summary>
    private static IEnumerable<Cut> LikelyCuts(string[] parts, NameKnowledge knowledge)
    {
        HalfReadings Surname(string written) => new(written, NameRole.Surname, knowledge);
        HalfReadings GivenName(string written) => new(written, NameRole.GivenName, knowledge);

        (string First, string Second)[] pairs = [.. Pairs(parts)];
        List<Cut> cuts = [.. pairs.Select(pair => new Cut([Surname(pair.First), GivenName(pair.Second)]))];
        if (parts is [var alone])
        {
            cuts.Add(new Cut([Surname(alone)]));
            cuts.Add(new Cut([GivenName(alone)]));
        }

        double best = cuts.Min(cut => cut.Cost);
        IEnumerable<Cut> turned = pairs
            .Select(pair => new Cut([Surname(pair.Second), GivenName(pair.First)], GivenNameFirstCost))
            .Where(cut => cut.Cost < best && Array.TrueForAll(cut.Halves, half => half.Attested.Length > 0));
        return cuts.Where(cut => cut.Cost <= best + CutBeamWidth).Concat(turned).OrderBy(cut => cut.Cost).Take(MaxCuts);
    }

    private static IEnumerable<(string First, string Second)> Pairs(string[] parts)
    {
        if (parts is not [var whole])
        {
            return parts.Length == 2 ? [(parts[0], parts[1])] : parts.Skip(1).Select((_, n) => Joined(parts, n + 1));
        }

        return Enumerable
            .Range(1, Math.Min(LongestHalf, whole.Length - 1))
            .Where(at => !char.IsLowSurrogate(whole[at]))
            .Select(at => (whole[..at], whole[at..]));
    }

    private static (string, string) Joined(string[] parts, int cut) =>
        (string.Concat(parts[..cut]), string.Concat(parts[cut..]));

    /// <summary>One way to take the name as a surname and a given name, or as one of them alone.</summary>
    private sealed record Cut(HalfReadings[] Halves, double OwnCost = 0)
    {
        public double Cost => OwnCost + Halves.Sum(half => half.BestCost);

        public IEnumerable<HalfReading> Readings(bool withPieced)
        {
            IEnumerable<HalfReading> heads = [new HalfReading("", OwnCost, Guessed: false)];
            foreach (HalfReadings half in Halves)
            {
                HalfReading[] tails = withPieced ? half.WithPieced() : half.Attested;
                heads =
                    from head in heads
                    from tail in tails.Take(MaxReadings)
                    select new HalfReading(head.Kana + tail.Kana, head.Cost + tail.Cost, head.Guessed || tail.Guessed);
            }

            return heads;
        }
    }
}
