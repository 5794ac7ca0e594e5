using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Anpi.Manuscripts;

/// <summary>Excel's .xlsx (ECMA-376). It is read here because ExcelDataReader drops the phonetic runs.</summary>
internal static class XlsxFormat
{
    private const int LastColumn = 16_384;

    public static List<Sheet> Read(ZipArchive zip)
    {
        ZipArchiveEntry Part(string path) => zip.GetEntry(path) ?? throw new InvalidDataException($"no {path}");
        ZipArchiveEntry TargetOf(XElement link)
        {
            string target = link.Setting("Target") ?? "";
            return Part(target.StartsWith('/') ? target[1..] : "xl/" + target);
        }

        XElement[] links = [.. XmlParts.Stream(Part("xl/_rels/workbook.xml.rels"), "Relationship")];
        Cell[] strings =
        [
            .. links
                .Where(link => Path.GetFileName(link.Setting("Type")) == "sharedStrings")
                .SelectMany(link => XmlParts.Stream(TargetOf(link), "si"))
                .Select(OfRichText),
        ];
        List<Sheet> sheets = [];
        foreach (XElement listed in XmlParts.Stream(Part("xl/workbook.xml"), "sheet"))
        {
            var sheet = new Sheet(listed.Setting("name") ?? "")
            {
                IsHidden = listed.Setting("state") is "hidden" or "veryHidden",
            };
            if (!sheet.IsHidden)
            {
                Fill(sheet, TargetOf(links.First(link => link.Setting("Id") == listed.Setting("id"))), strings);
            }

            sheets.Add(sheet);
        }

        return sheets;
    }

    private static void Fill(Sheet sheet, ZipArchiveEntry part, Cell[] strings)
    {
        int number = 0;
        Dictionary<int, int> rowsByNumber = [];
        foreach (XElement element in XmlParts.Stream(part, "row", "mergeCell"))
        {
            if (element.Name.LocalName == "row")
            {
                number = element.Number("r", number + 1);
                int at = sheet.Rows.Count;
                sheet.Add(number, CellsOf(element, strings));
                if (sheet.Rows.Count > at)
                {
                    rowsByNumber[number] = at;
                }
            }
            else if (element.Setting("ref")?.Split(':') is [string from, string to])
            {
                Merge(sheet.Rows, rowsByNumber, Address(from), Address(to));
            }
        }
    }

    private static List<Cell> CellsOf(XElement row, Cell[] strings)
    {
        List<Cell> cells = [];
        foreach (XElement cell in row.Children("c"))
        {
            int column = cell.Setting("r") is { } address ? Address(address).Column : cells.Count;
            cells.AddRange(Enumerable.Repeat(Cell.Empty, Math.Max(0, column - cells.Count)));
            string value = cell.Children("v").FirstOrDefault()?.Value ?? "";
            cells.Add(
                cell.Setting("t") switch
                {
                    "s" when value != "" => strings[int.Parse(value)],
                    "inlineStr" => cell.Children("is").Select(OfRichText).FirstOrDefault(Cell.Empty),
                    _ => Cell.Of(value),
                }
            );
        }

        return cells;
    }

    private static void Merge(
        List<Row> rows,
        Dictionary<int, int> rowsByNumber,
        (int Row, int Column) from,
        (int Row, int Column) to
    )
    {
        if (!rowsByNumber.TryGetValue(from.Row, out int first))
        {
            return;
        }

        Cell covered = rows[first][from.Column].Covering();
        int width = Math.Min(to.Column + 1, Sheet.MaxColumns);
        for (int at = first; at < rows.Count && rows[at].Position.Row <= to.Row; at++)
        {
            Row row = rows[at];
            Cell Merged(int column) =>
                column >= from.Column && column < width && !row[column].IsFilled ? covered : row[column];
            rows[at] = row with { Cells = [.. Enumerable.Range(0, Math.Max(width, row.Cells.Length)).Select(Merged)] };
        }
    }

    /// <summary>C7 is row 7, column 2.</summary>
    private static (int Row, int Column) Address(string address)
    {
        string letters = string.Concat(address.TakeWhile(char.IsAsciiLetterUpper));
        int column = letters.Aggregate(0, (sum, letter) => Math.Min(LastColumn, 26 * sum + letter - 'A' + 1));
        return (int.Parse(address.AsSpan(letters.Length)), column - 1);
    }

    /// <summary>A phonetic run gives the kana for the characters from <c>sb</c> up to <c>eb</c>.</summary>
    private static Cell OfRichText(XElement item)
    {
        IEnumerable<XElement> pieces = item.Within("t").Where(piece => piece.Parent!.Name.LocalName != "rPh");
        string text = XmlConvert.DecodeName(string.Concat(pieces.Select(piece => piece.Value)));
        var phonetic = new StringBuilder();
        int done = 0;
        foreach (XElement run in item.Children("rPh"))
        {
            int start = Math.Clamp(run.Number("sb", 0), done, text.Length);
            phonetic.Append(text, done, start - done).Append(run.Value.Trim());
            done = Math.Clamp(run.Number("eb", 0), start, text.Length);
        }

        return Cell.Of(text, done == 0 ? "" : phonetic + text[done..]);
    }
}
