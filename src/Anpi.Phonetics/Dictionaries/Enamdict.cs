using System.Text.RegularExpressions;

namespace Anpi.Phonetics;

/// <summary>ENAMDICT's names and places. It has nearly every reading, but does not say which are common.</summary>
internal static partial class Enamdict
{
    private static readonly EdictFile File = new("enamdict");

    /// <summary>A name that is both a surname and a given name comes once for each.</summary>
    public static IEnumerable<(string Kana, NameRole Role)> Names(string written) =>
        from entry in Entries(written)
        from role in entry.Tags.Select(RoleOf).Distinct()
        where role != NameRole.NotAName
        select (entry.Kana, role);

    public static IEnumerable<string> Places(string written) =>
        Entries(written).Where(entry => entry.Tags.Contains("p")).Select(entry => entry.Kana);

    /// <summary>How a foreign name is said. Its line reads <c>マイク /(m) Mike/</c>.</summary>
    public static IEnumerable<string> Foreign(string latin)
    {
        string capitalised = latin[..1].ToUpperInvariant() + latin[1..].ToLowerInvariant();
        return File.KatakanaLinesWith($") {capitalised}/")
            .Select(line => line.Split(' ')[0])
            .Where(kana => kana.All(Kana.IsKana));
    }

    private static NameRole RoleOf(string tag) =>
        tag switch
        {
            "s" => NameRole.Surname,
            "g" or "f" or "m" => NameRole.GivenName,
            "u" => NameRole.EitherName,
            _ => NameRole.NotAName,
        };

    private static IEnumerable<(string Kana, string[] Tags)> Entries(string written) =>
        from line in File.Lines(written)
        let entry = Entry().Match(line)
        where entry.Success
        let tags = Tags().Matches(line).SelectMany(sense => sense.Groups[1].Value.Split(','))
        select (Kana.Katakana(entry.Groups[1].Value), tags.ToArray());

    /// <summary>A line reads <c>蘭奈 [らんな] /(f,s) Ranna/</c>.</summary>
    [GeneratedRegex(@"^\S+ \[([ぁ-ゖァ-ヶー]+)\]")]
    private static partial Regex Entry();

    [GeneratedRegex(@"/\(([a-z,]+)\)")]
    private static partial Regex Tags();
}
