using System.Text.RegularExpressions;
using Anpi.Phonetics;

namespace Anpi.Manuscripts;

/// <summary>A list's name, and its furigana, as a person.</summary>
internal static partial class NameCell
{
    private const int MaxLength = 40,
        GuessedReadings = 2;

    /// <returns>Null when the cell holds no name. A person whose reading cannot be told has no readings.</returns>
    public static Person? Read(string name, string furigana)
    {
        string[] Parts(string text) =>
            Title()
                .Replace(Remark().Replace(text, " ").Trim(), "")
                .Split([' ', '\n', '\t', '・', '=', ','], StringSplitOptions.RemoveEmptyEntries);
        string[] parts = Parts(name);
        if (
            parts.Length == 0
            || parts.Sum(part => part.Length) > MaxLength
            || !parts.All(part => Letters().IsMatch(part))
            || NoName().IsMatch(string.Concat(parts))
        )
        {
            return furigana == "" ? null : Read(furigana, "");
        }

        string written = string.Join(' ', parts);
        string[]? given = new[] { furigana, Remark().Match(name).Value.Trim('(', ')'), written }
            .Select(text => Parts(text.Replace('-', 'ー')))
            .FirstOrDefault(kana =>
                kana.Length > 0 && kana.All(part => part.Length <= MaxLength && part.All(Kana.IsKana))
            );
        return given is not null
            ? new Person(written, [Kana.Katakana(string.Join(' ', given))], Furigana: true)
            : new Person(
                written,
                written.All(letter => Romaji.IsRomaji(letter) || letter == ' ')
                    ? []
                    : [.. KanjiReadings.Likeliest(parts).Take(GuessedReadings)],
                Furigana: false
            );
    }

    /// <summary>By MeCab, a surname and a given name and nothing else.</summary>
    public static bool LooksLikeName(string cell) =>
        cell.Length <= MaxLength
        && Term.Sentences(Title().Replace(cell, "")).ToArray()
            is [[{ Class: Term.Surname }, { Class: Term.GivenName }]];

    [GeneratedRegex(@"\([^)]*\)|[※*].*")]
    private static partial Regex Remark();

    [GeneratedRegex(@"(?<=\S\s*\S)\s*(さん|さま|様|殿)$")]
    private static partial Regex Title();

    /// <summary>Gaiji, which lists have for rare kanji, count as letters.</summary>
    [GeneratedRegex(@"^[\p{L}\p{M}\p{Cs}\p{Co}〓■?'-]+$")]
    private static partial Regex Letters();

    [GeneratedRegex("^([-ー?]+|不明|不詳|非公表|非公開|確認中|同上|以上|以下余白|合?計|小計|なし)$")]
    private static partial Regex NoName();
}
