using System.Text.RegularExpressions;

namespace Anpi.Phonetics;

/// <summary>Tells a title after a typed name from a name that ends like one, as ハッサン does.</summary>
public static partial class Titles
{
    /// <summary>The name without its title. Where it may or may not have one, both ways, the likelier first.</summary>
    public static string[] Strip(string text, NameParts parts)
    {
        Match ending = Ending().Match(text);
        if (!ending.Success)
        {
            return [text];
        }

        string stem = text[..ending.Index];
        string title = ending.Groups["title"].Value;
        string lastWord = TypedText.Words(text)[^1];
        if (TypedText.IsKanji(title[0]))
        {
            bool mayEndName = title != "様" && lastWord != title && parts.IsHalf(lastWord);
            return mayEndName ? [text, stem] : [stem];
        }

        if (ending.Value[0] == '\'' || !IsSameScript(stem[^1], title[0]))
        {
            return [stem];
        }

        bool leavesNoName = stem.Length < 2 || lastWord.Length == title.Length + 1 || stem[^1] is 'っ' or 'ッ';
        if (leavesNoName)
        {
            return [text];
        }

        bool isHiragana = Kana.IsHiragana(title[0]);
        bool mayBeForeign = !isHiragana && (lastWord == title || stem.Length < 3);
        bool followsHalf = !mayBeForeign && parts.IsHalf(stem) && !parts.IsHalf(text);
        if (followsHalf || parts.IsFullName(stem))
        {
            return [stem];
        }

        return isHiragana ? [stem, text] : [text, stem];
    }

    private static bool IsSameScript(char one, char other) =>
        !TypedText.IsKanji(one)
        && Kana.IsHiragana(one) == Kana.IsHiragana(other)
        && Kana.IsKatakana(one) == Kana.IsKatakana(other);

    [GeneratedRegex(
        @"(?<=[^ '])(?: ?(?<title>さん|サン|さま|サマ|くん|クン|ちゃん|チャン|せんせい|先生|[様君氏殿])"
            + @"|[ '](?<title>(?i:san|sama|kun|chan)))$"
    )]
    private static partial Regex Ending();
}
