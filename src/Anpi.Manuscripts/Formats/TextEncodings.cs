using System.Text;
using System.Text.RegularExpressions;
using Anpi.Files;

namespace Anpi.Manuscripts;

/// <summary>Decodes a whole file. Lists also come in EUC-JP and ISO-2022-JP, which <see cref="TextFile"/> does not read.</summary>
internal static partial class TextEncodings
{
    private const int Utf8 = 65001;
    private const int Utf16 = 1200;
    private const int Utf16BigEndian = 1201;
    private const int Utf32 = 12000;
    private const int ShiftJis = 932;
    private const int EucJp = 51932;
    private const int Iso2022Jp = 50221;

    public static string Decode(byte[] file)
    {
        string? text = CodePages(file).Select(page => TryDecode(file, page)).FirstOrDefault(read => read is not null);
        if (text is null)
        {
            throw new BadInputException(
                "not text in UTF-8, UTF-16, Shift_JIS, EUC-JP or ISO-2022-JP; save it as UTF-8"
            );
        }

        return text.Trim('\uFEFF', '\u001A').ReplaceLineEndings("\n");
    }

    private static int[] CodePages(byte[] file) =>
        file switch
        {
            [0xFF, 0xFE, 0, 0, ..] => [Utf32],
            [0xFF, 0xFE, ..] => [Utf16],
            [0xFE, 0xFF, ..] => [Utf16BigEndian],
            _ when file.Contains((byte)0) => [IsLittleEndian(file) ? Utf16 : Utf16BigEndian],
            _ when file.AsSpan().IndexOf("\e$"u8) >= 0 => [Iso2022Jp],
            _ when MayBeEuc(file) => [Utf8, EucJp, ShiftJis],
            _ => [Utf8, ShiftJis],
        };

    /// <summary>The high byte of an ASCII character is zero.</summary>
    private static bool IsLittleEndian(byte[] file) =>
        file.Select((value, at) => value != 0 ? 0 : 2 * (at % 2) - 1).Sum() >= 0;

    /// <summary>EUC-JP is often valid Shift_JIS too, in which it reads as half-width kana that spell nothing.</summary>
    private static bool MayBeEuc(byte[] file)
    {
        if (Array.Exists(file, value => value is >= 0x80 and <= 0xA0 and not (0x8E or 0x8F)))
        {
            return false;
        }

        return TryDecode(file, ShiftJis) is not { } text || NotHalfWidthWords().IsMatch(text);
    }

    private static string? TryDecode(byte[] file, int codePage)
    {
        try
        {
            string text = TextFile.Strict(codePage).GetString(file);
            return text.AsSpan().ContainsAnyInRange('\0', '\b') ? null : text;
        }
        catch (DecoderFallbackException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"[^\x00-\x7F･-ﾟ]|(?<![ｳｶ-ﾄﾊ-ﾎ])[ﾞﾟ]|(?<![ｦ-ﾟ])[ｧ-ｰ]")]
    private static partial Regex NotHalfWidthWords();
}
