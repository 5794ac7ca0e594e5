using System.Text;
using System.Text.RegularExpressions;

namespace Anpi.Phonetics;

/// <summary>
/// Writes numbers in kanji. The dictionary reads 百二十 as a number, but 120 only digit by digit, which is right for a
/// telephone number alone.
/// </summary>
internal static partial class Numerals
{
    private const string Digits = "〇一二三四五六七八九";
    private const int MaxQuantityDigits = 8;
    private const int DigitsPerMyriad = 4;

    private static readonly string[] Places = ["", "十", "百", "千"];

    public static string InKanji(string text) => Number().Replace(text, number => Spell(number.Value));

    private static string Spell(string number)
    {
        string digits = number.Replace(",", "", StringComparison.Ordinal);
        bool isTelephoneNumber = digits.Length > MaxQuantityDigits || digits[0] == '0';
        return isTelephoneNumber ? string.Concat(digits.Select(digit => Digits[digit - '0'])) : Quantity(digits);
    }

    private static string Quantity(string digits)
    {
        var kanji = new StringBuilder();
        for (int at = 0; at < digits.Length; at++)
        {
            int power = digits.Length - 1 - at;
            kanji.Append(DigitInPlace(digits[at] - '0', Places[power % DigitsPerMyriad]));
            if (power == DigitsPerMyriad)
            {
                kanji.Append('万');
            }
        }

        return kanji.ToString();
    }

    private static string DigitInPlace(int digit, string place) =>
        digit switch
        {
            0 => "",
            1 when place != "" => place,
            _ => Digits[digit] + place,
        };

    [GeneratedRegex("[0-9]+(,[0-9]{3})*")]
    private static partial Regex Number();
}
