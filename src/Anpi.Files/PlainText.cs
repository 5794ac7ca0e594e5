using System.Globalization;
using System.Text;

namespace Anpi.Files;

/// <summary>Text in one width and with no invisible marks, so that what looks the same compares equal.</summary>
public static class PlainText
{
    public static string Of(string text)
    {
        IEnumerable<string> letters = text.EnumerateRunes().Where(IsVisible).Select(Combining);
        return string.Concat(letters).Normalize(NormalizationForm.FormKC);
    }

    private static bool IsVisible(Rune rune) =>
        Rune.GetUnicodeCategory(rune) is not (UnicodeCategory.Format or UnicodeCategory.OtherNotAssigned);

    /// <summary>A free-standing ゛ or ゜ must join its kana, where NFKC would put a space before it.</summary>
    private static string Combining(Rune rune) =>
        rune.Value switch
        {
            '゛' => "\u3099",
            '゜' => "\u309A",
            _ => rune.ToString(),
        };
}
