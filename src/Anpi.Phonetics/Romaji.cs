using System.Text;
using System.Text.RegularExpressions;
using Anpi.Files;

namespace Anpi.Phonetics;

/// <summary>Hepburn, passport and Kunrei spellings to katakana.</summary>
public static partial class Romaji
{
    private const int MaxReadings = 4;
    private const char CombiningMacron = '\u0304';
    private const char CombiningCircumflex = '\u0302';

    private static readonly Dictionary<string, string> Kunrei =
        "si=shi ti=chi tu=tsu hu=fu zi=ji di=ji du=zu dzu=zu wo=o"
            .Split(' ')
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);

    public static bool IsRomaji(char letter) => char.IsAsciiLetter(letter) || letter is >= '\u00C0' and <= '\u017F';

    /// <summary>The plainest reading first. There are several when an n may be ン: Kenichi, Junya.</summary>
    public static IEnumerable<string> Readings(string word)
    {
        string plain = word.ToLowerInvariant()
            .Normalize(NormalizationForm.FormD)
            .Replace(CombiningMacron, '-')
            .Replace(CombiningCircumflex, '-')
            .Replace('l', 'r');
        plain = LongH().Replace(plain, "-");
        plain = DoubleNAtEnd().Replace(plain, "n");
        List<string> spellings = [plain];
        foreach (Match n in AmbiguousN().Matches(plain).Reverse())
        {
            IEnumerable<string> withMoraicN = spellings.Select(spelling => spelling.Insert(n.Index + 1, "'"));
            spellings = [.. spellings.Concat(withMoraicN).Take(MaxReadings)];
        }

        return spellings.Select(spelling => Convert(spelling, word));
    }

    private static string Convert(string spelling, string word)
    {
        var kana = new StringBuilder();
        int at = 0;
        while (at < spelling.Length)
        {
            Match mora = Mora().Match(spelling, at);
            if (!mora.Success)
            {
                throw new BadInputException($"cannot read '{word}' as romaji; type the name in kana");
            }

            kana.Append(KanaOf(mora));
            at += mora.Length;
        }

        return kana.ToString();
    }

    private static string KanaOf(Match mora) =>
        mora.Value switch
        {
            _ when mora.Groups["syllable"].Success => KanaOfSyllable(mora.Value),
            _ when mora.Groups["nasal"].Success => "ン",
            "-" => "ー",
            "'" => "",
            _ => "ッ",
        };

    private static string KanaOfSyllable(string syllable)
    {
        string hepburn = Kunrei.GetValueOrDefault(syllable, syllable);
        string consonant = hepburn[..^1].Replace("jy", "j", StringComparison.Ordinal);
        char vowel = hepburn[^1];
        return Kana.Spell(Phones.Parse($"{consonant} {vowel}"));
    }

    /// <summary>A syllable, ン, the first half of a doubled consonant, a length mark, or the apostrophe after ン.</summary>
    [GeneratedRegex(
        @"\G(?:(?<syllable>(?:[kgnhbpmrsztdj]y|sh|ch|ts|dz(?=u)|[kgszjtdnhfbpmyrwv])?[aiueo])"
            + @"|(?<nasal>n|m(?=[bpm]))"
            + @"|(?<double>[kgszjtdhfbpc])(?=\k<double>)|t(?=ch)"
            + @"|-|')"
    )]
    private static partial Regex Mora();

    [GeneratedRegex("(?<=[ou])h(?![aiueoy])")]
    private static partial Regex LongH();

    [GeneratedRegex("nn(?![aiueoy])")]
    private static partial Regex DoubleNAtEnd();

    [GeneratedRegex("(?<=[aiueo-])n(?=[ieoy])")]
    private static partial Regex AmbiguousN();
}
