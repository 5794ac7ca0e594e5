using Anpi.Files;

namespace Anpi.Phonetics;

/// <summary>
/// For names that NAIST-jdic lacks: ENAMDICT's names, and KANJIDIC's readings of single kanji. Neither says which
/// reading is common, so they serve only as a second resort. A file that is not installed adds nothing.
/// </summary>
internal static class RareReadings
{
    private const int LongestName = 6,
        NameCost = 9500,
        KanjiCost = 9000,
        CostPerRank = 300;

    public static IEnumerable<Lexeme> In(string text)
    {
        ILookup<string, int> places = Enumerable
            .Range(0, text.Length)
            .SelectMany(start =>
                Enumerable
                    .Range(1, Math.Min(LongestName, text.Length - start))
                    .Select(length => (word: text.Substring(start, length), start))
            )
            .ToLookup(entry => entry.word, entry => entry.start);
        IEnumerable<Lexeme> At(string word, string kana, NameRole role, int cost) =>
            places[word].Select(start => new Lexeme(start, start + word.Length, kana, role, cost));

        // 蘭奈 [らんな] /(f) Ranna/, where s, g, f, m and u mark people's names.
        IEnumerable<Lexeme> names = Entries("enamdict", places)
            .Where(fields => fields is [_, ['[', .., ']'], var kinds, ..] && kinds.AsSpan().ContainsAny("sgfmu"))
            .SelectMany(fields => At(fields[0], fields[1][1..^1], NameRole.EitherName, NameCost));

        // 翔 6646 G9 ショウ かけ.る T1 か {soar}, where a full stop comes before the inflection.
        IEnumerable<Lexeme> kanji = Entries("kanjidic", places)
            .SelectMany(fields =>
                fields
                    .Skip(1)
                    .Select(field => field.Trim('-').Split('.')[0])
                    .Where(kana => kana.Length > 0 && kana.All(Kana.IsKana))
                    .SelectMany((kana, rank) => At(fields[0], kana, NameRole.NotAName, KanjiCost + rank * CostPerRank))
            );
        return names.Concat(kanji);
    }

    private static IEnumerable<string[]> Entries(string dictionary, ILookup<string, int> wanted)
    {
        string? path = Array.Find([Shipped.Path(dictionary), $"/usr/share/edict/{dictionary}"], File.Exists);
        HashSet<string> words = [.. wanted.Select(group => group.Key)];
        return path is null
            ? []
            : File.ReadLines(path, TextFile.EucJp)
                .Where(line =>
                    words
                        .GetAlternateLookup<ReadOnlySpan<char>>()
                        .Contains(line.AsSpan(0, Math.Max(0, line.IndexOf(' '))))
                )
                .Select(line => line.Split(' '));
    }
}
