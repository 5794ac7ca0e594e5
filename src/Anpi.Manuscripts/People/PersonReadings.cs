using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Anpi.Phonetics;

namespace Anpi.Manuscripts;

/// <summary>Makes a person of a name: with the file's reading where it has one, and otherwise the likeliest few.</summary>
internal sealed partial class PersonReadings
{
    private const int GuessedReadings = 3;
    private const int GuessesPerHalf = 4;

    // A guess is dropped when it is this much less likely than the first. A round figure, not fitted.
    private const double FaintestGuess = 0.02;

    // Kana are mended only when small letters make the name this much likelier. A round figure, not fitted.
    private const double SmallLetterOdds = 20;

    // The dictionaries of rare names are slow to search, so a file gets only so many searches.
    private const int RareSearches = 6;

    // It stands before a given name, so that the dictionary reads that as one.
    private const string AnySurname = "アベ";

    private readonly ConcurrentDictionary<(string, bool), Guess[]> _guesses = new();
    private int _rareSearches;

    public Person Of(NameCandidate name)
    {
        if ((name.Furigana ?? (name.IsKana ? Kana.Katakana(name.Written) : null)) is { } kana)
        {
            return new Person(name.Written, WithSmallLetters(name, kana), Furigana: true);
        }

        if (Letters.IsLatin(name.Written))
        {
            return new Person(name.Written, [.. NameSound.OfRomaji(name.Written).Take(1)], Furigana: false);
        }

        string[] guesses = Guessed(name);
        if (name.TypedAs is { } typed && !name.HasReading)
        {
            return new Person(name.Written, [.. guesses.Take(1).Prepend(typed).DistinctBy(Letters.Unspaced)], true);
        }

        return new Person(name.Written, guesses, name is { SurnameKana: not null, GivenKana: not null });
    }

    /// <summary>Old registers have no small kana, and write キョウコ as キヨウコ.</summary>
    private static string[] WithSmallLetters(NameCandidate name, string kana)
    {
        int agreement = name.IsKana ? 0 : Furigana.Agreement(name, kana);
        if (agreement == Furigana.BothHalves || kana.AsSpan().ContainsAny("ッャュョ"))
        {
            return [kana];
        }

        List<string> spellings = [kana];
        foreach (int at in MayBeSmall().Matches(kana).Take(4).Select(match => match.Index))
        {
            // In Unicode each small kana comes just before its large one.
            spellings.AddRange([.. spellings.Select(other => other[..at] + (char)(other[at] - 1) + other[(at + 1)..])]);
        }

        if (spellings.Count == 1)
        {
            return [kana];
        }

        string best = spellings.MaxBy(spelling =>
            (
                name.IsKana ? 0 : Furigana.Agreement(name, spelling),
                NameSound.Prior(spelling).AsName * (spelling == kana ? SmallLetterOdds : 1)
            )
        )!;
        bool isProven = best == kana || (!name.IsKana && Furigana.Agreement(name, best) > agreement);
        return isProven ? [best] : [best, kana];
    }

    private string[] Guessed(NameCandidate name)
    {
        Guess[] surnames = name.SurnameKana is { } surnameKana ? [new(surnameKana, 1)] : Guesses(name.Surname, false);
        Guess[] givens = name.GivenKana is { } givenKana ? [new(givenKana, 1)] : Guesses(name.Given, isGiven: true);
        IEnumerable<string> readings =
            from surname in surnames
            from given in givens
            let weight = surname.Weight * given.Weight
            where weight >= FaintestGuess
            orderby weight descending
            select $"{surname.Kana} {given.Kana}".Trim();
        return [.. readings.Take(GuessedReadings)];
    }

    private Guess[] Guesses(string half, bool isGiven)
    {
        if (half == "" || Letters.IsKana(half))
        {
            return [new Guess(Kana.Katakana(half), 1)];
        }

        return _guesses.GetOrAdd((half, isGiven), _ => Weighted(Candidates(half, isGiven)));
    }

    private string[] Candidates(string half, bool isGiven)
    {
        string[] whole = isGiven ? Vocabulary.GivenNameReadings(half) : Vocabulary.SurnameReadings(half);
        if (Ga().Split(half) is [string before, string after])
        {
            IEnumerable<string> pieced =
                from first in Guesses(before, isGiven: false).Take(1)
                from second in Guesses(after, isGiven: false).Take(2)
                select $"{first.Kana}ガ{second.Kana}";
            return [.. whole.Concat(pieced).Distinct()];
        }

        string prefix = isGiven ? AnySurname : "";
        string[] parts = isGiven ? [AnySurname, half] : [half];
        string[] Bare(IEnumerable<string> readings) =>
            [
                .. readings
                    .Select(Letters.Unspaced)
                    .Where(reading => reading.StartsWith(prefix, StringComparison.Ordinal))
                    .Select(reading => reading[prefix.Length..]),
            ];

        string[] likeliest = Bare(KanjiReadings.Likeliest(parts));
        if (whole.Length == 0 && half.All(char.IsLetter) && likeliest.Length == 0 && _rareSearches < RareSearches)
        {
            _rareSearches++;
            likeliest = Bare(KanjiReadings.Of(parts).Select(reading => reading.Kana));
        }

        IEnumerable<string> sound = likeliest.Where(
            (reading, rank) => rank == 0 || whole.Length == 0 || whole.Contains(reading)
        );
        return [.. sound.Concat(whole).Distinct()];
    }

    /// <summary>The dictionary's first reading leads. The others follow by how common their sound is among names.</summary>
    private static Guess[] Weighted(string[] readings)
    {
        if (readings.Length < 2)
        {
            return [.. readings.Select(reading => new Guess(reading, 1))];
        }

        double first = Math.Max(double.Epsilon, NameSound.Prior(readings[0]).AsHalf);
        Guess Weigh(string reading, int rank) =>
            new(reading, Math.Min(1, Math.Sqrt(NameSound.Prior(reading).AsHalf / first)) / (1 + rank));
        return
        [
            .. readings
                .Take(2 * GuessesPerHalf)
                .Select(Weigh)
                .OrderByDescending(guess => guess.Weight)
                .Take(GuessesPerHalf),
        ];
    }

    [GeneratedRegex(
        "(?<=[キシチニヒミリギジヂビピ])[ヤユヨ]|(?<=[ァ-ヶ])ツ(?=[カキクケコサシスセソタチツテトパピプペポ])"
    )]
    private static partial Regex MayBeSmall();

    [GeneratedRegex("(?<=[一-龯])[ヶケヵ](?=[一-龯])")]
    private static partial Regex Ga();

    private sealed record Guess(string Kana, double Weight);
}
