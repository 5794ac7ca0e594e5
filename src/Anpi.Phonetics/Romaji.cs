using System.Text;
using System.Text.RegularExpressions;
using Anpi.Files;

namespace Anpi.Phonetics;

/// <summary>Hepburn, passport and Kunrei spellings to katakana.</summary>
public static partial class Romaji
{
    private const int MaxReadings = 4;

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
            .Replace('\u0304', '-')
            .Replace('\u0302', '-')
            .Replace('l', 'r');
        plain = LongH().Replace(plain, "-");
        plain = DoubleNAtEnd().Replace(plain, "n");
        List<string> spellings = [plain];
        foreach (Match n in AmbiguousN().Matches(plain).Reverse())
        {
            spellings.AddRange([.. spellings.Select(spelling => spelling.Insert(n.Index + 1, "'"))]);
            spellings = [.. spellings.Take(MaxReadings)];
        }

        return spellings.Select(spelling => Convert(spelling, word));
    }

    private static string Convert(string spelling, string word)
    {
        var kana = new StringBuilder();
        int at = 0;
        for (Match mora; at < spelling.Length; at += mora.Length)
        {
            mora = Mora().Match(spelling, at);
            if (!mora.Success)
            {
                throw new BadInputException($"cannot read '{word}' as romaji; type the name in kana");
            }

            string syllable = Kunrei.GetValueOrDefault(mora.Value, mora.Value);
            kana.Append(
                mora.Groups["syllable"].Success
                    ? Kana.Spell(
                        Phones.Parse($"{syllable[..^1].Replace("jy", "j", StringComparison.Ordinal)} {syllable[^1]}")
                    )
                : mora.Groups["nasal"].Success ? "ン"
                : mora.Value == "-" ? "ー"
                : mora.Value == "'" ? ""
                : "ッ"
            );
        }

        return kana.ToString();
    }

    [GeneratedRegex(
        @"\G(?:(?<syllable>(?:[kgnhbpmrsztdj]y|sh|ch|ts|dz(?=u)|[kgszjtdnhfbpmyrwv])?[aiueo])|(?<nasal>n|m(?=[bpm]))|(?<double>[kgszjtdhfbpc])(?=\k<double>)|t(?=ch)|-|')"
    )]
    private static partial Regex Mora();

    [GeneratedRegex("(?<=[ou])h(?![aiueoy])")]
    private static partial Regex LongH();

    [GeneratedRegex("nn(?![aiueoy])")]
    private static partial Regex DoubleNAtEnd();

    [GeneratedRegex("(?<=[aiueo-])n(?=[ieoy])")]
    private static partial Regex AmbiguousN();
}
