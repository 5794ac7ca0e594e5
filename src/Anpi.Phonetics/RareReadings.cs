using Anpi.Files;

namespace Anpi.Phonetics;

/// <summary>
/// For names that NAIST-jdic lacks: ENAMDICT's names, and KANJIDIC's readings of single kanji. Neither says which
/// reading is common, so they serve only as a second resort. A file that is not installed adds nothing.
/// </summary>
internal static class RareReadings
{
    private const int LongestName = 6;
    private const int NameCost = 9500;
    private const int KanjiCost = 9000;
    private const int CostPerRank = 300;

    public static IEnumerable<Lexeme> In(string text)
    {
        ILookup<string, int> starts = StartsOfSubstrings(text);
        HashSet<string> wanted = [.. starts.Select(group => group.Key)];
        return from entry in Names(wanted).Concat(SingleKanji(wanted))
            from start in starts[entry.Written]
            select new Lexeme(start, start + entry.Written.Length, entry.Kana, entry.Role, entry.Cost);
    }

    private static ILookup<string, int> StartsOfSubstrings(string text)
    {
        var substrings =
            from start in Enumerable.Range(0, text.Length)
            from length in Enumerable.Range(1, Math.Min(LongestName, text.Length - start))
            select (Text: text.Substring(start, length), Start: start);
        return substrings.ToLookup(substring => substring.Text, substring => substring.Start);
    }

    /// <summary>A line reads <c>蘭奈 [らんな] /(f) Ranna/</c>, where s, g, f, m and u mark people's names.</summary>
    private static IEnumerable<Entry> Names(HashSet<string> wanted)
    {
        foreach (string[] fields in Lines("enamdict", wanted))
        {
            if (fields is [var written, ['[', .. var kana, ']'], var kinds, ..] && kinds.AsSpan().ContainsAny("sgfmu"))
            {
                yield return new Entry(written, kana, NameRole.EitherName, NameCost);
            }
        }
    }

    /// <summary>A line reads <c>翔 6646 G9 ショウ かけ.る T1 か {soar}</c>, where a full stop comes before the inflection.</summary>
    private static IEnumerable<Entry> SingleKanji(HashSet<string> wanted)
    {
        foreach (string[] fields in Lines("kanjidic", wanted))
        {
            IEnumerable<string> readings = fields
                .Skip(1)
                .Select(field => field.Trim('-').Split('.')[0])
                .Where(kana => kana.Length > 0 && kana.All(Kana.IsKana));
            foreach ((int rank, string kana) in readings.Index())
            {
                yield return new Entry(fields[0], kana, NameRole.NotAName, KanjiCost + rank * CostPerRank);
            }
        }
    }

    /// <summary>The fields of the lines whose first word is wanted.</summary>
    private static IEnumerable<string[]> Lines(string dictionary, HashSet<string> wanted)
    {
        string? path = Array.Find([Shipped.Path(dictionary), $"/usr/share/edict/{dictionary}"], File.Exists);
        if (path is null)
        {
            return [];
        }

        var lookup = wanted.GetAlternateLookup<ReadOnlySpan<char>>();
        return File.ReadLines(path, TextFile.EucJp)
            .Where(line => lookup.Contains(FirstWord(line)))
            .Select(line => line.Split(' '));
    }

    private static ReadOnlySpan<char> FirstWord(string line) => line.AsSpan(0, Math.Max(0, line.IndexOf(' ')));

    private readonly record struct Entry(string Written, string Kana, NameRole Role, int Cost);
}
