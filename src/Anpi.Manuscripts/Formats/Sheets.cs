using System.IO.Compression;
using System.Text;
using Anpi.Files;
using ExcelDataReader;
using Microsoft.VisualBasic.FileIO;

namespace Anpi.Manuscripts;

/// <summary>A table's cells, from a workbook or from delimited text. They are trimmed, and of one width.</summary>
internal static class Sheets
{
    public const int MaxRows = 100_000;
    private const int MaxColumns = 100,
        MaxUnpackedBytes = 100_000_000;

    public static readonly string[] Delimiters = [",", "\t", ";", "、", "|"];

    public static bool IsWorkbook(ReadOnlySpan<byte> head) =>
        head is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The sheets that are not hidden.</summary>
    public static List<List<string[]>> OfWorkbook(byte[] file)
    {
        try
        {
            if (
                file[0] == 'P'
                && new ZipArchive(new MemoryStream(file)).Entries.Sum(entry => entry.Length) > MaxUnpackedBytes
            )
            {
                throw new BadInputException($"it unpacks to more than {MaxUnpackedBytes / 1_000_000} MB");
            }

            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(file));
            List<List<string[]>> sheets = [];
            do
            {
                sheets.Add([]);
                while (reader.VisibleState == "visible" && reader.Read())
                {
                    Add(
                        sheets[^1],
                        Enumerable.Range(0, reader.FieldCount).Select(at => PlainText.Of($"{reader.GetValue(at)}"))
                    );
                }
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not BadInputException)
        {
            throw new BadInputException(
                "it is not a workbook that can be read (damaged, locked by a password, or another kind of document); save it as .xlsx, CSV or text",
                error
            );
        }
    }

    /// <summary>Stops with an error only when it reaches a line whose quotes do not pair.</summary>
    public static IEnumerable<string[]> OfText(string text, string delimiter)
    {
        using var parser = new TextFieldParser(new StringReader(text))
        {
            Delimiters = [delimiter],
            TrimWhiteSpace = false,
        };
        while (!parser.EndOfData)
        {
            string[]? fields;
            try
            {
                fields = parser.ReadFields();
            }
            catch (MalformedLineException error)
            {
                throw new BadInputException($"line {error.LineNumber} has a quotation mark that is not closed", error);
            }

            yield return [.. (fields ?? []).Take(MaxColumns).Select(field => field.Trim())];
        }
    }

    public static void Add(List<string[]> sheet, IEnumerable<string> cells)
    {
        if (
            cells.Take(MaxColumns).Select(cell => cell.Trim()).ToArray() is var row
            && Array.Exists(row, cell => cell != "")
        )
        {
            sheet.Add(sheet.Count < MaxRows ? row : throw new BadInputException($"it has more than {MaxRows:N0} rows"));
        }
    }
}
