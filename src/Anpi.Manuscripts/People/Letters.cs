using System.Text.RegularExpressions;
using Anpi.Phonetics;

namespace Anpi.Manuscripts;

/// <summary>Which script a word is in.</summary>
internal static partial class Letters
{
    public static bool IsKana(string text) => text != "" && text.All(letter => Kana.IsKana(letter) || letter == ' ');

    public static bool IsLatin(string text) =>
        text != "" && text.All(letter => Romaji.IsRomaji(letter) || letter is ' ' or '-' or '\'');

    public static bool IsKatakana(string text) => IsKana(text) && Kana.Katakana(text) == text;

    public static bool HasKanji(string text) => Kanji().IsMatch(text);

    public static bool IsSingle(string word) => word.Length == 1 || (word.Length == 2 && char.IsSurrogate(word[0]));

    public static string Unspaced(string text) => text.Replace(" ", "", StringComparison.Ordinal);

    /// <summary>Gaiji, and the marks that stand in for them, count as kanji.</summary>
    [GeneratedRegex(@"[\u3400-\u9FFF\uF900-\uFAFF\uD840-\uD888\p{Co}々〓]")]
    private static partial Regex Kanji();
}
