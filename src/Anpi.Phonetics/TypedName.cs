using System.Text;
using System.Text.RegularExpressions;
using Anpi.Files;

namespace Anpi.Phonetics;

/// <summary>A name as people type it, to its readings.</summary>
public static partial class TypedName
{
    public const int MaxLength = 64;

    // Spaces and marks do not count towards the length, so the text as typed may be longer.
    private const int MaxTypedLength = 4 * MaxLength;
    private const int MaxRomajiReadingsPerOrder = 6;

    /// <returns>At least one reading, likeliest first.</returns>
    public static Reading[] Read(string name)
    {
        if (name.Length > MaxTypedLength)
        {
            throw TooLong();
        }

        string[] parts = Parts(name);
        string whole = string.Concat(parts);
        if (whole.Length > MaxLength)
        {
            throw TooLong();
        }

        Reading[] readings =
        [
            .. ReadingsByScript(whole, parts)
                .Where(reading => reading.Slots.Length > 0)
                .DistinctBy(reading => reading.Kana)
                .Take(KanjiReadings.MaxReadings),
        ];
        if (readings.Length > 0)
        {
            return readings;
        }

        bool isEmpty = whole.Trim('ー').Length == 0;
        throw new BadInputException(
            isEmpty ? "the name is empty" : $"cannot tell how '{name}' is read; type it in kana"
        );
    }

    private static BadInputException TooLong() => new($"the name is longer than {MaxLength} characters");

    private static IEnumerable<Reading> ReadingsByScript(string whole, string[] parts)
    {
        if (whole.All(Kana.IsKana))
        {
            return [FromKana(Kana.Katakana(whole), marksLength: true)];
        }

        if (whole.All(letter => Romaji.IsRomaji(letter) || letter == '\''))
        {
            return FromRomaji(parts);
        }

        return whole.EnumerateRunes().All(Rune.IsLetter) ? KanjiReadings.Of(parts) : [];
    }

    private static string[] Parts(string name)
    {
        // A free-standing ゛ or ゜ must join its kana, where NFKC would put a space before it.
        string text = Invisible()
            .Replace(name, "")
            .Replace('゛', '\u3099')
            .Replace('゜', '\u309A')
            .Replace('’', '\'')
            .Normalize(NormalizationForm.FormKC);
        text = DashAfterKana().Replace(text, "ー");
        text = IterationMark().Replace(text, Repeated);
        text = Separators().Replace(text, " ").Trim();
        text = Honorific().Replace(text, "");
        return text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Writes an iteration mark out: すゝ becomes すす, and すゞ becomes すず.</summary>
    private static string Repeated(Match kanaAndMark)
    {
        char kana = kanaAndMark.Value[0];
        string voicing = kanaAndMark.Value[1] is 'ゞ' or 'ヾ' ? "\u3099" : "";
        return kana + (kana + voicing).Normalize();
    }

    private static Reading FromKana(string katakana, bool marksLength) =>
        new(katakana, Kana.Pronounce(katakana, marksLength));

    /// <summary>Two words are tried in both orders, since romaji often puts the given name first.</summary>
    private static IEnumerable<Reading> FromRomaji(string[] words)
    {
        string[][] orders = words.Length == 2 ? [words, [words[1], words[0]]] : [words];
        return orders.SelectMany(JoinedReadings).Select(kana => FromKana(kana, marksLength: false));
    }

    private static string[] JoinedReadings(string[] words)
    {
        string[] heads = [""];
        foreach (string word in words)
        {
            IEnumerable<string> longer = heads.SelectMany(head => Romaji.Readings(word).Select(tail => head + tail));
            heads = [.. longer.Take(MaxRomajiReadingsPerOrder)];
        }

        return heads;
    }

    /// <summary>Zero-width marks, variation selectors, and halves of broken characters.</summary>
    [GeneratedRegex(
        @"[\p{Cf}\uFE00-\uFE0F\uFFFE\uFFFF]|\uDB40[\uDD00-\uDDEF]"
            + @"|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]"
    )]
    private static partial Regex Invisible();

    [GeneratedRegex(@"(?<=[ぁ-ヶ])[\-‐−―─〜~]")]
    private static partial Regex DashAfterKana();

    [GeneratedRegex("[ぁ-ヶ][ゝゞヽヾ]")]
    private static partial Regex IterationMark();

    [GeneratedRegex(@"[\s\p{P}=·-[']]+")]
    private static partial Regex Separators();

    [GeneratedRegex(
        @"(?<=\S\s*\S|[一-龯])\s*(さん|サン|さま|サマ|様|くん|クン|ちゃん|チャン)$"
            + @"|(?<=\S\s*\S\s*\S)\s*[君氏殿]$"
            + @"|\s(san|sama|kun|chan)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Honorific();
}
