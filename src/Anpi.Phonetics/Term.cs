using System.Text;
using System.Text.RegularExpressions;
using Anpi.Phonetics.Native;

namespace Anpi.Phonetics;

/// <summary>A word of a text, with its sound and its part of speech.</summary>
/// <param name="Written">A person's name is written in kana, because its sound cannot tell which kanji, or whom, it means.</param>
/// <param name="Kana">As it is pronounced; empty when that is unknown.</param>
public sealed partial record Term(string Written, string Kana, string Class)
{
    public const string Surname = "姓",
        GivenName = "名",
        Place = "地域",
        Noun = "名詞-一般",
        Title = "名詞-接尾-人名",
        Spelled = "カナ";

    public bool IsPerson => Class is Surname or GivenName;

    public static Term Name(string kana, string wordClass) => new(kana, kana, wordClass);

    /// <summary>From the features of a NAIST-jdic entry: four levels of part of speech, two of inflection, the lemma, the reading and the pronunciation.</summary>
    public static Term Of(string written, string[] features)
    {
        string kana = Phonetics.Kana.Katakana(features.Length > 8 ? features[8] : written);
        kana = kana.All(Phonetics.Kana.IsKana) && !kana.StartsWith('ー') ? kana : "";
        return features switch
        {
            [_, "固有名詞", "人名", var part, ..] when kana != "" => Name(
                kana,
                part == GivenName ? GivenName : Surname
            ),
            [_, "固有名詞", Place, ..] => new(written, kana, Place),
            [_, "固有名詞", ..] => new(written, kana, Noun),
            _ => new(
                written,
                kana,
                string.Join('-', features[..3].Append(features[5]).Where(feature => feature != "*"))
            ),
        };
    }

    /// <summary>A text's sentences, by MeCab. Punctuation is left out.</summary>
    public static IEnumerable<Term[]> Sentences(string text) =>
        SentenceEnd()
            .Split(text.Normalize(NormalizationForm.FormKC))
            .Select(sentence =>
                MeCab
                    .Parse(
                        Widened(
                            Number()
                                .Replace(KanjiVariants.ToUsual(sentence), digits =>
                                    Numeral(digits.Value.Replace(",", "", StringComparison.Ordinal))
                                )
                        )
                    )
                    .Where(word => word.Written.Any(char.IsLetter))
                    .Select(word => Of(word.Written, word.Features))
                    .ToArray()
            )
            .Where(sentence => sentence.Length > 0);

    /// <summary>The dictionary has Latin letters in full width only.</summary>
    private static string Widened(string text) =>
        string.Concat(text.Select(letter => char.IsAsciiLetter(letter) ? (char)(letter + 0xFEE0) : letter));

    /// <summary>The dictionary reads 百二十, but 120 only digit by digit, which is right for a telephone number.</summary>
    private static string Numeral(string digits)
    {
        const string Names = "〇一二三四五六七八九",
            Places = " 十百千";
        return digits.Length > 8 || digits[0] == '0'
            ? string.Concat(digits.Select(digit => Names[digit - '0']))
            : string.Concat(
                digits.Select(
                    (digit, at) =>
                        digits.Length - 1 - at is var power
                            ? (
                                digit == '0'
                                    ? ""
                                    : $"{(digit == '1' && power % 4 > 0 ? "" : Names[digit - '0'])}{Places[power % 4]}".Trim()
                            ) + (power == 4 ? "万" : "")
                            : ""
                )
            );
    }

    [GeneratedRegex(@"[。!?\n]|\.(?![0-9])")]
    private static partial Regex SentenceEnd();

    [GeneratedRegex("[0-9]+(,[0-9]{3})*")]
    private static partial Regex Number();
}
