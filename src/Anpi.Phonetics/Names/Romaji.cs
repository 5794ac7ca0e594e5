using System.Text;
using System.Text.RegularExpressions;

namespace Anpi.Phonetics;

/// <summary>Hepburn, Kunrei, passport and keyboard spellings to katakana.</summary>
public static partial class Romaji
{
    private const int MaxReadings = 8;
    private const char CombiningMacron = '\u0304';
    private const char CombiningCircumflex = '\u0302';

    private static readonly Dictionary<string, string> Hepburn =
        "si=shi ti=chi tu=tsu hu=fu zi=ji di=ji du=zu dzu=zu wo=o thi=ti dhi=di cya=cha cyu=chu cyo=cho kwa=ka"
            .Split(' ')
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);

    public static bool IsRomaji(char letter) => char.IsAsciiLetter(letter) || letter is >= '\u00C0' and <= '\u017F';

    /// <summary>
    /// The plainest reading first; none when the word is no romaji. There are several where spellings differ: the n of
    /// Kenichi may be ン, a keyboard's nn may be ン alone, a passport's oh may be a long o, and ye may be an old エ.
    /// </summary>
    public static IEnumerable<string> Readings(string word)
    {
        string plain = word.ToLowerInvariant()
            .Normalize(NormalizationForm.FormD)
            .Replace(CombiningMacron, '-')
            .Replace(CombiningCircumflex, '-')
            .Replace("nnn", "n'n", StringComparison.Ordinal);
        plain = LForSmallKana().Replace(plain, "x").Replace('l', 'r');
        plain = LongH().Replace(plain, "-");
        plain = DoubleNAtEnd().Replace(plain, "n");
        List<string> spellings = [plain];
        foreach (Match doubt in Ambiguous().Matches(plain).Reverse())
        {
            IEnumerable<string> others = spellings.Select(spelling => Otherwise(spelling, doubt));
            spellings = [.. spellings.Concat(others).Take(MaxReadings)];
        }

        return spellings.Select(Convert).OfType<string>().Distinct();
    }

    private static string Otherwise(string spelling, Match doubt)
    {
        string other = doubt.Value switch
        {
            "h" => "-",
            "y" => "",
            _ => "n'",
        };
        return spelling[..doubt.Index] + other + spelling[(doubt.Index + doubt.Length)..];
    }

    private static string? Convert(string spelling)
    {
        var kana = new StringBuilder();
        int at = 0;
        while (at < spelling.Length)
        {
            Match mora = Mora().Match(spelling, at);
            if (!mora.Success)
            {
                return null;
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
            _ when mora.Groups["small"].Success => Small(KanaOfSyllable(mora.Groups["small"].Value)),
            _ when mora.Groups["nasal"].Success => "ン",
            "-" => "ー",
            "'" => "",
            _ => "ッ",
        };

    /// <summary>In Unicode each small kana comes just before its large one.</summary>
    private static string Small(string kana) => $"{(char)(kana[0] - 1)}";

    private static string KanaOfSyllable(string syllable)
    {
        string hepburn = Hepburn.GetValueOrDefault(syllable, syllable);
        string consonant = hepburn[..^1].Replace("jy", "j", StringComparison.Ordinal);
        char vowel = hepburn[^1];
        return Kana.Spell(Phones.Parse($"{consonant} {vowel}"));
    }

    /// <summary>A syllable, a small kana, ン, the first half of a doubled consonant, a length mark, or the apostrophe after ン.</summary>
    [GeneratedRegex(
        @"\G(?:(?<syllable>(?:[kgnhbpmrsztdj]y|sh|ch|ts|dz(?=u)|[kgszjtdnhfbpmyrwv])?[aiueo]|[td]hi|cy[auo]|kwa)"
            + @"|(?<=[aiueo])x(?<small>y[auo]|ts?u|[aiueo])"
            + @"|(?<nasal>n|m(?=[bpm]))"
            + @"|(?<double>[kgszjtdhfbpc])(?=\k<double>)|t(?=ch)"
            + @"|-|')"
    )]
    private static partial Regex Mora();

    [GeneratedRegex("(?<=[ou])h(?![aiueoy])")]
    private static partial Regex LongH();

    [GeneratedRegex("nn(?![aiueoy])")]
    private static partial Regex DoubleNAtEnd();

    [GeneratedRegex("(?<=i)l(?=y[auo])|l(?=ts?u)")]
    private static partial Regex LForSmallKana();

    [GeneratedRegex("(?<=[aiueo-])(nn(?=[aiueoy])|n(?=[ieoy]))|(?<=o)h(?=[aiueoy])|(?<=^|[aiueo-])y(?=e)")]
    private static partial Regex Ambiguous();
}
