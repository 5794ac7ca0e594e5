namespace Anpi.Phonetics;

/// <param name="Cost">In nats.</param>
internal readonly record struct HalfReading(string Kana, double Cost, bool Guessed);

/// <summary>
/// The readings of a surname or of a given name. Each is weighed by how well a dictionary attests it for that spelling,
/// and by how common its sound is. The costs are in nats; they were set by judgement, and are not fitted.
/// </summary>
internal sealed class HalfReadings(string written, NameRole role, NameKnowledge knowledge)
{
    private const double KanaCost = 2;
    private const double ListedGivenNameCost = 1;
    private const double PiecedCost = 7;

    // ENAMDICT has ヤマガタ for 山田. It is a common sound, but not of these letters.
    private const double IrregularCost = 2.5;

    // Where a spelling has usual readings, a rare one that lies further behind than this is a guess.
    private const double GuessedBeyond = 3.5;

    // A common sound has many spellings, so its commonness says only so much about one of them.
    private const double RarityWeight = 0.5;

    private const double EverydayShare = 1e-4;
    private const double LeastShare = 1e-7;
    private const double MostShare = 1e-2;

    // What a word costs that no dictionary has, when it is decided where a name is cut.
    private const double UnknownCostPerLetter = 4;

    /// <summary>What the lists and dictionaries have, the cheapest first.</summary>
    public HalfReading[] Attested => field ??= Cheapest(WithListed([.. Spellings.Of(written).SelectMany(OfSpelling)]));

    public double BestCost => Attested is [var best, ..] ? best.Cost : UnknownCostPerLetter * (written.Length + 1);

    /// <summary>Parents make up new given names, so those are pieced together even when a dictionary has the spelling.</summary>
    public HalfReading[] WithPieced()
    {
        bool isKnownSurname = role == NameRole.Surname && Attested.Length > 0 && !written.Any(Kana.IsKana);
        if (isKnownSurname || TypedText.IsKana(written))
        {
            return Attested;
        }

        HashSet<string> attested = [.. Attested.Select(reading => reading.Kana)];
        return Cheapest([.. Attested, .. Pieced().Where(reading => !attested.Contains(reading.Kana))]);
    }

    private static HalfReading[] Cheapest(IEnumerable<HalfReading> readings) =>
        [
            .. readings
                .GroupBy(reading => reading.Kana)
                .Select(same => new HalfReading(
                    same.Key,
                    same.Min(reading => reading.Cost),
                    same.All(reading => reading.Guessed)
                ))
                .OrderBy(reading => reading.Cost),
        ];

    /// <summary>A town's people mostly read a surname alike, so the list's way comes first. A given name's is one among others.</summary>
    private IEnumerable<HalfReading> WithListed(HalfReading[] readings)
    {
        double first = readings.Select(reading => reading.Cost).Append(0).Min() - 1;
        double CostOf(string kana) =>
            role == NameRole.Surname ? first : ListedGivenNameCost + RarityWeight * Rarity(kana);
        IEnumerable<string> listed = knowledge.Furigana.OfHalf(written, role);
        return readings.Concat(listed.Select(kana => new HalfReading(kana, CostOf(kana), Guessed: false)));
    }

    private IEnumerable<HalfReading> OfSpelling((string Text, double Cost) spelling)
    {
        IEnumerable<HalfReading> readings = TypedText.IsKana(spelling.Text)
            ? AsWritten(Kana.Katakana(spelling.Text))
            : FromDictionaries(spelling.Text);
        return readings.Select(reading => reading with { Cost = reading.Cost + spelling.Cost });
    }

    private IEnumerable<HalfReading> AsWritten(string katakana) =>
        new[] { katakana, KanaReadings.WithSmallLetters(katakana, knowledge) }.Select(kana => new HalfReading(
            kana,
            KanaCost + RarityWeight * Rarity(kana),
            Guessed: false
        ));

    private IEnumerable<HalfReading> FromDictionaries(string spelling)
    {
        NameEntry Weighed(NameEntry entry)
        {
            bool isRegular = entry.IsUsual || Kanjidic.Spells(spelling, entry.Kana);
            double cost = entry.Cost + RarityWeight * Rarity(entry.Kana);
            return entry with { Cost = isRegular ? cost : cost + IrregularCost };
        }

        NameEntry[] entries = [.. NameEntry.Of(spelling, role).Select(Weighed)];
        double sureUpTo = entries
            .Where(entry => entry is { IsUsual: true, InRole: true })
            .Select(entry => entry.Cost + GuessedBeyond)
            .Append(double.PositiveInfinity)
            .Min();
        bool IsGuess(NameEntry entry) => !entry.IsUsual && (!entry.InRole || entry.Cost > sureUpTo);
        return entries.Select(entry => new HalfReading(entry.Kana, entry.Cost, IsGuess(entry)));
    }

    /// <summary>They are guesses, unless kana leave only one kanji to read and that makes a common name, as in トミ江.</summary>
    private HalfReading[] Pieced()
    {
        HalfReading[] readings = Cheapest(
            PiecedReadings
                .Of(KanjiVariants.ToUsual(written))
                .Select(way => new HalfReading(way.Kana, PiecedCost + way.Cost + Rarity(way.Kana), Guessed: true))
        );
        bool isMostlyKana = written.Length > 2 && written.Count(TypedText.IsKanji) == 1;
        if (isMostlyKana && readings is [var best, ..] && knowledge.Of(best.Kana).As(role) >= Commonness.LeastKnown)
        {
            readings[0] = best with { Guessed = false };
        }

        return readings;
    }

    /// <summary>In nats, against an everyday name.</summary>
    private double Rarity(string kana) =>
        Math.Log(EverydayShare / Math.Clamp(knowledge.Of(kana).As(role), LeastShare, MostShare));
}
