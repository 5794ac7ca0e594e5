using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Anpi.Manuscripts;

/// <summary>LibreOffice's .ods and .odt.</summary>
internal static class OpenDocumentFormat
{
    private const string TableNamespace = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";

    public static List<Sheet> Read(ZipArchiveEntry content)
    {
        var sequence = new SheetSequence();
        int number = 1;
        using XmlReader reader = XmlParts.Open(content);
        while (!reader.EOF)
        {
            switch (reader.NodeType == XmlNodeType.Element ? reader.LocalName : "")
            {
                case "table":
                    sequence.Sheets.Add(new Sheet(reader.GetAttribute("name", TableNamespace) ?? ""));
                    number = 1;
                    reader.Read();
                    break;
                case "table-row":
                    var row = (XElement)XNode.ReadFrom(reader);
                    sequence.Sheets[^1].Add(number, row.Elements().SelectMany(CellsOf));
                    number += row.Number("number-rows-repeated", 1);
                    break;
                case "p" or "h":
                    sequence.AddText(TextOf(XNode.ReadFrom(reader)));
                    break;
                case "shapes":
                    reader.Skip();
                    break;
                default:
                    reader.Read();
                    break;
            }
        }

        return sequence.Sheets;
    }

    private static IEnumerable<Cell> CellsOf(XElement element)
    {
        Cell cell = element.Name.LocalName == "covered-table-cell" ? Cell.Empty.Covering() : Cell.Of(TextOf(element));
        return Enumerable.Repeat(cell, Math.Min(Sheet.MaxColumns, element.Number("number-columns-repeated", 1)));
    }

    private static string TextOf(XNode node)
    {
        if (node is not XElement element)
        {
            return (node as XText)?.Value ?? "";
        }

        string inner = string.Concat(element.Nodes().Select(TextOf));
        return element.Name.LocalName switch
        {
            "s" => " ",
            "tab" => "\t",
            "annotation" => "",
            "p" or "h" or "line-break" => inner + "\n",
            "ruby-text" => $"({inner})",
            _ => inner,
        };
    }
}
