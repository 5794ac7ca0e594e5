using System.Text;
using System.Text.RegularExpressions;
using Anpi.Phonetics.Native;

namespace Anpi.Phonetics;

/// <summary>A word of a text, with its sound and its part of speech.</summary>
/// <param name="Written">A person's name is written in kana, because its sound cannot tell which kanji, or whom, it means.</param>
/// <param name="Kana">As it is pronounced; empty when that is unknown.</param>
public sealed partial record Term(string Written, string Kana, string Class)
{
    public const string Surname = "姓";
    public const string GivenName = "名";
    public const string Place = "地域";
    public const string Noun = "名詞-一般";
    public const string Title = "名詞-接尾-人名";
    public const string Spelled = "カナ";

    private const int AsciiToFullWidth = 'Ａ' - 'A';

    public bool IsPerson => Class is Surname or GivenName;

    public static Term Name(string kana, string wordClass) => new(kana, kana, wordClass);

    /// <param name="features">Of a NAIST-jdic entry; see <see cref="NaistFeature"/>.</param>
    public static Term Of(string written, string[] features)
    {
        string kana = Pronunciation(written, features);
        return features switch
        {
            [_, "固有名詞", "人名", GivenName, ..] when kana != "" => Name(kana, GivenName),
            [_, "固有名詞", "人名", _, ..] when kana != "" => Name(kana, Surname),
            [_, "固有名詞", Place, ..] => new(written, kana, Place),
            [_, "固有名詞", ..] => new(written, kana, Noun),
            _ => new(written, kana, ClassOf(features)),
        };
    }

    /// <summary>A text's sentences, by MeCab. Punctuation is left out.</summary>
    public static IEnumerable<Term[]> Sentences(string text) =>
        SentenceEnd()
            .Split(text.Normalize(NormalizationForm.FormKC))
            .Select(TermsOf)
            .Where(sentence => sentence.Length > 0);

    private static Term[] TermsOf(string sentence)
    {
        string plain = KanjiVariants.ToUsual(sentence);
        plain = Numerals.InKanji(plain);
        plain = Widened(plain);
        return
        [
            .. MeCab
                .Parse(plain)
                .Where(word => word.Written.Any(char.IsLetter))
                .Select(word => Of(word.Written, word.Features)),
        ];
    }

    private static string Pronunciation(string written, string[] features)
    {
        bool isInDictionary = features.Length > NaistFeature.Pronunciation;
        string kana = Phonetics.Kana.Katakana(isInDictionary ? features[NaistFeature.Pronunciation] : written);
        bool canBeSaid = kana.All(Phonetics.Kana.IsKana) && !kana.StartsWith('ー');
        return canBeSaid ? kana : "";
    }

    /// <summary>The first three levels of the part of speech, and the inflected form.</summary>
    private static string ClassOf(string[] features)
    {
        IEnumerable<string> levels = features[..3].Append(features[NaistFeature.InflectedForm]);
        return string.Join('-', levels.Where(level => level != "*"));
    }

    /// <summary>The dictionary has Latin letters in full width only.</summary>
    private static string Widened(string text) =>
        string.Concat(text.Select(letter => char.IsAsciiLetter(letter) ? (char)(letter + AsciiToFullWidth) : letter));

    [GeneratedRegex(@"[。!?\n]|\.(?![0-9])")]
    private static partial Regex SentenceEnd();
}
