using System.Collections.Concurrent;

namespace Anpi.Phonetics;

/// <summary>KANJIDIC's readings of single kanji, with those that only names use. Any thread may call.</summary>
internal static class Kanjidic
{
    private const string Plain = "カキクケコサシスセソタチツテトハヒフヘホハヒフヘホツ";
    private const string Changed = "ガギグゲゴザジズゼゾダヂヅデドバビブベボパピプペポッ";

    private static readonly EdictFile File = new("kanjidic");
    private static readonly ConcurrentDictionary<char, string[]> Known = new();

    /// <summary>In katakana. A kana is read as itself.</summary>
    public static string[] Readings(char letter) =>
        Kana.IsKana(letter) ? [Kana.Katakana($"{letter}")] : Known.GetOrAdd(letter, LookUp);

    /// <summary>Whether the reading is one of each letter's own in turn, but for voicing: 山田 spells ヤマダ and not ヤマガタ.</summary>
    public static bool Spells(string written, string katakana) =>
        SpellsUnvoiced(WithoutRepeatMarks(written), Unvoiced(katakana));

    /// <summary>The reading as it may become within a word: タ gives ダ.</summary>
    public static string Voiced(string katakana)
    {
        int at = Plain.IndexOf(katakana[0]);
        return at < 0 ? katakana : Changed[at] + katakana[1..];
    }

    public static string WithoutRepeatMarks(string written) =>
        string.Concat(written.Select((letter, at) => letter == '々' && at > 0 ? written[at - 1] : letter));

    private static bool SpellsUnvoiced(string written, string kana)
    {
        if (written == "")
        {
            return kana == "";
        }

        return Readings(written[0])
            .Select(Unvoiced)
            .Distinct()
            .Where(first => kana.StartsWith(first, StringComparison.Ordinal))
            .Any(first => SpellsUnvoiced(written[1..], kana[first.Length..]));
    }

    private static string Unvoiced(string katakana) =>
        string.Concat(katakana.Select(letter => Changed.IndexOf(letter) is >= 0 and var at ? Plain[at] : letter));

    /// <summary>
    /// A line reads <c>翔 6646 G9 ショウ かけ.る T1 か {soar}</c>. A full stop comes before the inflection, which a name may
    /// keep or drop, and what follows T2 is the name of a radical.
    /// </summary>
    private static string[] LookUp(char kanji)
    {
        IEnumerable<string> readings =
            from line in File.Lines($"{kanji}")
            from field in line.Split(' ').TakeWhile(field => field != "T2")
            let pieces = field.Trim('-').Split('.')
            from kana in new[] { pieces[0], string.Concat(pieces) }
            where kana.Length > 0 && kana.All(Kana.IsKana)
            select Kana.Katakana(kana);
        return [.. readings.Distinct()];
    }
}
