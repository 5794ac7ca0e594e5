using System.Text;
using System.Text.RegularExpressions;
using Anpi.Files;

namespace Anpi.Phonetics;

/// <summary>The letters of what someone typed: one form for each, and which script they are in.</summary>
public static partial class TypedText
{
    public const int MaxLength = 256;

    /// <summary>For a regular expression's character class.</summary>
    public const string Kanji = @"々〆\u3400-\u9FFF\uF900-\uFAFF";

    /// <summary>One width, no invisible marks, ー for every dash after a kana, and iteration marks written out.</summary>
    public static string Plain(string typed)
    {
        if (typed.Length > MaxLength)
        {
            throw new BadInputException($"the text is longer than {MaxLength} characters");
        }

        // A free-standing ゛ or ゜ must join its kana, where NFKC would put a space before it.
        string text = Visible(typed)
            .Replace('゛', '\u3099')
            .Replace('゜', '\u309A')
            .Replace('’', '\'')
            .Replace('〃', '々')
            .Normalize(NormalizationForm.FormKC);
        text = DashAfterKana().Replace(text, "ー");
        text = HyphenInRomaji().Replace(text, "'");
        return IterationMark().Replace(text, Repeated);
    }

    public static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public static string WithoutSpaces(string text) => string.Concat(Words(text));

    /// <summary>It has kana, and nothing else but spaces.</summary>
    public static bool IsKana(string text) => IsAll(text, Kana.IsKana);

    public static bool IsRomaji(string text) => IsAll(text, letter => Romaji.IsRomaji(letter) || letter == '\'');

    public static bool HasKanji(string text) => text.Any(IsKanji);

    public static bool IsKanji(char letter) =>
        letter is '々' or '〆' or (>= '\u3400' and <= '\u9FFF') or (>= '\uF900' and <= '\uFAFF')
        || char.IsSurrogate(letter);

    internal static string Visible(string text) => Invisible().Replace(text, "");

    private static bool IsAll(string text, Func<char, bool> isOfScript) =>
        text.Any(isOfScript) && text.All(letter => letter == ' ' || isOfScript(letter));

    /// <summary>Writes an iteration mark out: すゝ becomes すす, and すゞ becomes すず.</summary>
    private static string Repeated(Match kanaAndMark)
    {
        char kana = kanaAndMark.Value[0];
        string voicing = kanaAndMark.Value[1] is 'ゞ' or 'ヾ' ? "\u3099" : "";
        return kana + (kana + voicing).Normalize();
    }

    /// <summary>Zero-width marks, variation selectors, and halves of broken characters.</summary>
    [GeneratedRegex(
        @"[\p{Cf}\uFE00-\uFE0F\uFFFE\uFFFF]|\uDB40[\uDD00-\uDDEF]"
            + @"|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]"
    )]
    private static partial Regex Invisible();

    [GeneratedRegex(@"(?<=[ぁ-ヶ])[\p{Pd}−─━~]")]
    private static partial Regex DashAfterKana();

    /// <summary>As in Shin-ya and Junko-san. It parts syllables as an apostrophe does.</summary>
    [GeneratedRegex(
        @"(?<=n)\p{Pd}(?=[aiueoy])|(?<=[nN])\p{Pd}(?=[AIUEOY][A-Z])|(?<=[A-Za-z\u00C0-\u017F])\p{Pd}(?=(?i:san|sama|kun|chan)\b)"
    )]
    private static partial Regex HyphenInRomaji();

    [GeneratedRegex("[ぁ-ヶ][ゝゞヽヾ]")]
    private static partial Regex IterationMark();
}
