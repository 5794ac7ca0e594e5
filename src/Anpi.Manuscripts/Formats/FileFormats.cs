using System.IO.Compression;
using System.Text.RegularExpressions;
using Anpi.Files;

namespace Anpi.Manuscripts;

/// <summary>Tells a file's format by its content, and gives its sheets.</summary>
internal static partial class FileFormats
{
    public const string WayOutOfPicture =
        "ask for the Excel or CSV file that it was made from, or type the names into a text file, one a line";

    private const int MaxUnpackedBytes = 100_000_000;
    private const string NotADocument =
        "it is not a workbook or a document that can be read (damaged, locked by a password, or of another kind); "
        + "save it as .xlsx, .docx, CSV or text";

    /// <param name="isDelimited">The file's name says that it is a table, if it is plain text.</param>
    public static List<Sheet> Read(byte[] file, bool isDelimited)
    {
        if (IsPicture(file))
        {
            throw new BadInputException($"it is a photograph or a scan, which cannot be read; {WayOutOfPicture}");
        }

        return file switch
        {
            [0x25, 0x50, 0x44, 0x46, ..] => Guarded(
                () => PdfFormat.Read(file),
                "this PDF is damaged or locked by a password; fetch it again, or copy its text into a text file"
            ),
            [0x50, 0x4B, 3, 4, ..] => Guarded(() => OfZip(file), NotADocument),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Guarded(() => BinaryWorkbookFormat.Read(file), NotADocument),
            _ => OfText(TextEncodings.Decode(file), isDelimited),
        };
    }

    /// <summary>JPEG, PNG, GIF, TIFF, WebP and HEIC.</summary>
    private static bool IsPicture(ReadOnlySpan<byte> file) =>
        file is [0xFF, 0xD8, 0xFF, ..] or [0x89, 0x50, 0x4E, 0x47, ..]
        || file.StartsWith("GIF8"u8)
        || file.StartsWith("II*\0"u8)
        || file.StartsWith("MM\0*"u8)
        || (file.Length > 12 && (file[8..].StartsWith("WEBP"u8) || file[4..].StartsWith("ftyphei"u8)));

    private static List<Sheet> OfZip(byte[] file)
    {
        using var zip = new ZipArchive(new MemoryStream(file));
        if (zip.Entries.Sum(entry => entry.Length) > MaxUnpackedBytes)
        {
            throw new BadInputException($"it unpacks to more than {MaxUnpackedBytes / 1_000_000} MB");
        }

        if (zip.GetEntry("xl/workbook.xml") is not null)
        {
            return XlsxFormat.Read(zip);
        }

        if (zip.GetEntry("word/document.xml") is { } document)
        {
            return DocxFormat.Read(document);
        }

        return zip.GetEntry("content.xml") is { } content
            ? OpenDocumentFormat.Read(content)
            : BinaryWorkbookFormat.Read(file);
    }

    private static List<Sheet> OfText(string text, bool isDelimited)
    {
        if (text.StartsWith(@"{\rtf", StringComparison.Ordinal))
        {
            throw new BadInputException("rich text (RTF) cannot be read; save it as .docx or as plain text");
        }

        bool isMarkup = text.AsSpan().TrimStart() is ['<', ..];
        if (isMarkup && HtmlTag().IsMatch(text))
        {
            return HtmlFormat.Read(text);
        }

        if (isMarkup && XmlStart().IsMatch(text))
        {
            return Guarded(() => PfifFormat.Read(text), "this XML is damaged or cut short; export it again");
        }

        return [isDelimited ? DelimitedFormat.Table(text) : DelimitedFormat.Text(text)];
    }

    /// <summary>A parser may throw anything at a damaged file.</summary>
    private static List<Sheet> Guarded(Func<List<Sheet>> read, string cause)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (BadInputException or OutOfMemoryException))
        {
            throw new BadInputException(cause, error);
        }
    }

    [GeneratedRegex(@"<(?i:!doctype html|html|body)[\s>]|<(table|TABLE|div|ul|ol|p|br)[\s>/]")]
    private static partial Regex HtmlTag();

    [GeneratedRegex(@"^\s*<(\?xml|pfif|feed|rss)")]
    private static partial Regex XmlStart();
}
