using System.Text.RegularExpressions;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>Something in brackets that may be a reading, another surname or a place.</summary>
/// <param name="Before">The text up to the bracket, without spaces or other brackets.</param>
internal sealed record Aside(string Before, string Text, bool IsFormerName);

/// <summary>Parts a typed request from what it says in brackets. Ages and relations there are dropped.</summary>
internal static partial class Brackets
{
    public static (string Outside, Aside[] Asides) Take(string plain)
    {
        string text = BareFormerName().Replace(plain, "($0)");
        string outside = Bracket().Replace(text, " ");
        if (!outside.Any(char.IsLetter))
        {
            return (plain, []);
        }

        IEnumerable<Aside> asides =
            from bracket in Bracket().Matches(text)
            let before = Bracket().Replace(text[..bracket.Index], "")
            from item in Sentence.Strip(FormerLabel().Replace(bracket.Groups[1].Value, "、旧姓")).Split(Sentence.Break)
            select AsideOf(TypedText.WithoutSpaces(before), item.Trim());
        return (outside, [.. asides.Where(aside => aside.Text != "" && !Sentence.IsRelation(aside.Text))]);
    }

    private static Aside AsideOf(string before, string item)
    {
        System.Text.RegularExpressions.Match label = FormerLabel().Match(item);
        return new Aside(before, item[(label.Index + label.Length)..].Trim(), label.Success);
    }

    [GeneratedRegex(@"[(\[〔《<]([^()\[\]〔〕《》<>]*)(?:[)\]〕》>]|$)")]
    private static partial Regex Bracket();

    [GeneratedRegex(@"(?:旧姓|きゅうせい|^旧(?=[\s:]))(?:は(?![ぁ-ゖ]))?[\s:・]*")]
    private static partial Regex FormerLabel();

    [GeneratedRegex(@"(?<![(\[〔《<][^)\]〕》>]*)旧姓[\s:・]*\p{L}+")]
    private static partial Regex BareFormerName();
}
