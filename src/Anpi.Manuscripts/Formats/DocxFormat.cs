using System.IO.Compression;
using System.Xml.Linq;

namespace Anpi.Manuscripts;

/// <summary>Word's .docx. Ruby is given in brackets after its base.</summary>
internal static class DocxFormat
{
    public static List<Sheet> Read(ZipArchiveEntry document)
    {
        var sequence = new SheetSequence();
        foreach (XElement element in XmlParts.Stream(document, "p", "tblPr", "tr"))
        {
            string kind = element.Name.LocalName;
            if (kind == "p")
            {
                sequence.AddText(TextOf(element));
                continue;
            }

            if (kind == "tblPr" || sequence.Sheets is not [.., { IsText: false }])
            {
                sequence.BeginTable();
            }

            if (kind == "tr")
            {
                sequence.AddRow(element.Children("tc").SelectMany(CellsOf));
            }
        }

        return sequence.Sheets;
    }

    private static IEnumerable<Cell> CellsOf(XElement element)
    {
        XElement[] settings = [.. element.Children("tcPr").SelectMany(properties => properties.Elements())];
        int span = settings.FirstOrDefault(setting => setting.Name.LocalName == "gridSpan")?.Number("val", 1) ?? 1;
        var cell = Cell.Of(TextOf(element));
        bool isCovered = !cell.IsFilled && settings.Any(setting => setting.Name.LocalName == "vMerge");
        return Enumerable
            .Repeat(cell.Covering(), Math.Clamp(span, 1, Sheet.MaxColumns) - 1)
            .Prepend(isCovered ? cell.Covering() : cell);
    }

    private static string TextOf(XElement element) =>
        element.Name.LocalName switch
        {
            "t" => element.Value,
            "tab" => "\t",
            "br" or "cr" => "\n",
            "pPr" or "del" or "moveFrom" or "Fallback" => "",
            "p" => Joined(element.Elements()) + "\n",
            "ruby" => $"{Joined(element.Children("rubyBase"))}({Joined(element.Children("rt"))})",
            _ => Joined(element.Elements()),
        };

    private static string Joined(IEnumerable<XElement> elements) => string.Concat(elements.Select(TextOf));
}
