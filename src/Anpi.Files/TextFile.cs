using System.Text;

namespace Anpi.Files;

/// <summary>The one place that reads users' text: UTF-8, UTF-16 or Shift_JIS, with or without a mark, any line ends.</summary>
public static class TextFile
{
    public const int MaxLineLength = 100_000;

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>For the dictionaries. A character that they cannot hold becomes a mark that is in no word.</summary>
    public static Encoding EucJp =>
        field ??= Encoding.GetEncoding(51932, new EncoderReplacementFallback("?"), DecoderFallback.ReplacementFallback);

    public static Encoding Strict(int codePage) =>
        Encoding.GetEncoding(codePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);

    /// <summary>Streams the lines with their numbers, from 1.</summary>
    /// <param name="lenient">When no encoding fits the whole file, read it as UTF-8 with U+FFFD for what is not.</param>
    public static IEnumerable<(int Number, string Text)> Lines(string path, bool lenient = false)
    {
        using FileStream file = InputFile.Open(path);
        Encoding encoding = Candidates(file).FirstOrDefault(candidate => Decodes(file, candidate))
            ?? (
                lenient
                    ? Encoding.UTF8
                    : throw new BadInputException($"{path}: not text in UTF-8, UTF-16 or Shift_JIS; save it as UTF-8")
            );
        file.Position = 0;
        using var reader = new StreamReader(file, encoding, detectEncodingFromByteOrderMarks: false);
        var line = new StringBuilder();
        for (int number = 1, previous = 0, next; (next = reader.Read()) >= 0 || line.Length > 0; previous = next)
        {
            if (next is '\r' or -1 || (next == '\n' && previous != '\r'))
            {
                yield return (number++, line.ToString());
                line.Clear();
            }
            else if (next is not ('\n' or '\uFEFF' or '\u001A') && line.Append((char)next).Length > MaxLineLength)
            {
                throw new BadInputException($"{path}, line {number}: longer than {MaxLineLength:N0} characters");
            }
        }
    }

    private static Encoding[] Candidates(FileStream file)
    {
        const int Utf8 = 65001,
            Utf16 = 1200,
            Utf16BigEndian = 1201,
            ShiftJis = 932;
        byte[] head = new byte[512];
        head = head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        int ZerosAt(int parity) => head.Where((value, at) => value == 0 && at % 2 == parity).Count();
        return head switch
        {
            [0xFF, 0xFE, ..] => [Strict(Utf16)],
            [0xFE, 0xFF, ..] => [Strict(Utf16BigEndian)],
            _ when head.Contains((byte)0) => [Strict(ZerosAt(1) >= ZerosAt(0) ? Utf16 : Utf16BigEndian)],
            _ => [Strict(Utf8), Strict(ShiftJis)],
        };
    }

    private static bool Decodes(FileStream file, Encoding encoding)
    {
        file.Position = 0;
        using var reader = new StreamReader(
            file,
            encoding,
            detectEncodingFromByteOrderMarks: false,
            1 << 16,
            leaveOpen: true
        );
        char[] buffer = new char[1 << 14];
        try
        {
            for (int count; (count = reader.Read(buffer)) > 0; )
            {
                if (buffer.AsSpan(0, count).ContainsAnyInRange('\0', '\b'))
                {
                    return false;
                }
            }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }
}
