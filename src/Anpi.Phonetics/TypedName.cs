using System.Text;
using System.Text.RegularExpressions;
using Anpi.Files;

namespace Anpi.Phonetics;

/// <summary>A name as people type it, to its readings.</summary>
public static partial class TypedName
{
    public const int MaxLength = 64;

    /// <returns>At least one reading, likeliest first.</returns>
    public static Reading[] Read(string name)
    {
        if (name.Length > 4 * MaxLength || Parts(name) is var parts && parts.Sum(part => part.Length) > MaxLength)
        {
            throw new BadInputException($"the name is longer than {MaxLength} characters");
        }

        string whole = string.Concat(parts);
        IEnumerable<Reading> readings =
            whole.All(Kana.IsKana) ? [FromKana(Kana.Katakana(whole), marksLength: true)]
            : whole.All(letter => Romaji.IsRomaji(letter) || letter == '\'') ? FromRomaji(parts)
            : whole.EnumerateRunes().All(Rune.IsLetter) ? KanjiReadings.Of(parts)
            : [];
        Reading[] result =
        [
            .. readings
                .Where(reading => reading.Slots.Length > 0)
                .DistinctBy(reading => reading.Kana)
                .Take(KanjiReadings.MaxReadings),
        ];
        return result.Length > 0
            ? result
            : throw new BadInputException(
                whole.Trim('ー').Length == 0
                    ? "the name is empty"
                    : $"cannot tell how '{name}' is read; type it in kana"
            );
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
        text = Repeat()
            .Replace(text, match =>
                match.Value[0] + (match.Value[0] + (match.Value[1] is 'ゞ' or 'ヾ' ? "\u3099" : "")).Normalize()
            );
        text = Honorific().Replace(Separators().Replace(text, " ").Trim(), "");
        return text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private static Reading FromKana(string katakana, bool marksLength) =>
        new(katakana, Kana.Pronounce(katakana, marksLength));

    /// <summary>Two words are tried in both orders, since romaji often puts the given name first.</summary>
    private static IEnumerable<Reading> FromRomaji(string[] words)
    {
        string[][] orders = words.Length == 2 ? [words, [words[1], words[0]]] : [words];
        return orders
            .SelectMany(order =>
                order.Aggregate<string, string[]>([""], (heads, word) =>
                    [.. heads.SelectMany(head => Romaji.Readings(word).Select(tail => head + tail)).Take(6)]
                )
            )
            .Select(kana => FromKana(kana, marksLength: false));
    }

    /// <summary>Zero-width marks, variation selectors, and halves of broken characters.</summary>
    [GeneratedRegex(
        @"[\p{Cf}\uFE00-\uFE0F\uFFFE\uFFFF]|\uDB40[\uDD00-\uDDEF]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]"
    )]
    private static partial Regex Invisible();

    [GeneratedRegex(@"(?<=[ぁ-ヶ])[\-‐−―─〜~]")]
    private static partial Regex DashAfterKana();

    [GeneratedRegex("[ぁ-ヶ][ゝゞヽヾ]")]
    private static partial Regex Repeat();

    [GeneratedRegex(@"[\s\p{P}=·-[']]+")]
    private static partial Regex Separators();

    [GeneratedRegex(
        @"(?<=\S\s*\S|[一-龯])\s*(さん|サン|さま|サマ|様|くん|クン|ちゃん|チャン)$|(?<=\S\s*\S\s*\S)\s*[君氏殿]$|\s(san|sama|kun|chan)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Honorific();
}
