using System.Text;

namespace Anpi.Files;

/// <summary>The one place that reads users' text: UTF-8, UTF-16 or Shift_JIS, with or without a mark, any line ends.</summary>
public static class TextFile
{
    public const int MaxLineLength = 100_000;

    private const int Utf8CodePage = 65001;
    private const int Utf16CodePage = 1200;
    private const int Utf16BigEndianCodePage = 1201;
    private const int ShiftJisCodePage = 932;
    private const int EucJpCodePage = 51932;

    private const int EndOfFile = -1;
    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\u001A';

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>For the dictionaries. A character that they cannot hold becomes a mark that is in no word.</summary>
    public static Encoding EucJp =>
        field ??= Encoding.GetEncoding(
            EucJpCodePage,
            new EncoderReplacementFallback("?"),
            DecoderFallback.ReplacementFallback
        );

    public static Encoding Strict(int codePage) =>
        Encoding.GetEncoding(codePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);

    /// <summary>Streams the lines with their numbers, from 1.</summary>
    /// <param name="lenient">When no encoding fits the whole file, read it as UTF-8 with U+FFFD for what is not.</param>
    public static IEnumerable<(int Number, string Text)> Lines(string path, bool lenient = false)
    {
        using FileStream file = InputFile.Open(path);
        Encoding encoding = Detect(file, path, lenient);
        file.Position = 0;
        using var reader = new StreamReader(file, encoding, detectEncodingFromByteOrderMarks: false);
        var line = new StringBuilder();
        int number = 1;
        int previous = 0;
        while (true)
        {
            int next = reader.Read();
            if (next == EndOfFile && line.Length == 0)
            {
                yield break;
            }

            bool endsLine = next is '\r' or EndOfFile || (next == '\n' && previous != '\r');
            if (endsLine)
            {
                yield return (number, line.ToString());
                number++;
                line.Clear();
            }
            else if (next is not ('\n' or ByteOrderMark or DosEndOfFile))
            {
                line.Append((char)next);
            }

            if (line.Length > MaxLineLength)
            {
                throw new BadInputException($"{path}, line {number}: longer than {MaxLineLength:N0} characters");
            }

            previous = next;
        }
    }

    private static Encoding Detect(FileStream file, string path, bool lenient)
    {
        foreach (Encoding candidate in Candidates(file))
        {
            if (Decodes(file, candidate))
            {
                return candidate;
            }
        }

        if (!lenient)
        {
            throw new BadInputException($"{path}: not text in UTF-8, UTF-16 or Shift_JIS; save it as UTF-8");
        }

        return Encoding.UTF8;
    }

    private static Encoding[] Candidates(FileStream file)
    {
        byte[] buffer = new byte[512];
        int count = file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        byte[] head = buffer[..count];
        return head switch
        {
            [0xFF, 0xFE, ..] => [Strict(Utf16CodePage)],
            [0xFE, 0xFF, ..] => [Strict(Utf16BigEndianCodePage)],
            _ when head.Contains((byte)0) => [UnmarkedUtf16(head)],
            _ => [Strict(Utf8CodePage), Strict(ShiftJisCodePage)],
        };
    }

    /// <summary>The high byte of an ASCII character is zero, so the places of the zeros tell the byte order.</summary>
    private static Encoding UnmarkedUtf16(byte[] head)
    {
        int ZerosAt(int parity) => head.Where((value, at) => value == 0 && at % 2 == parity).Count();
        bool isLittleEndian = ZerosAt(1) >= ZerosAt(0);
        return Strict(isLittleEndian ? Utf16CodePage : Utf16BigEndianCodePage);
    }

    private static bool Decodes(FileStream file, Encoding encoding)
    {
        file.Position = 0;
        using var reader = new StreamReader(
            file,
            encoding,
            detectEncodingFromByteOrderMarks: false,
            bufferSize: 1 << 16,
            leaveOpen: true
        );
        char[] buffer = new char[1 << 14];
        try
        {
            while (true)
            {
                int count = reader.Read(buffer);
                if (count == 0)
                {
                    return true;
                }

                bool looksBinary = buffer.AsSpan(0, count).ContainsAnyInRange('\0', '\b');
                if (looksBinary)
                {
                    return false;
                }
            }
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }
}
