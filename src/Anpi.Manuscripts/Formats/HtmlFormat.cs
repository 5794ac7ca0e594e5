using System.Text;
using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;

namespace Anpi.Manuscripts;

/// <summary>A saved web page. Nothing in it is run or fetched. Ruby is given in brackets after its base.</summary>
internal static partial class HtmlFormat
{
    public static List<Sheet> Read(string html)
    {
        using IHtmlDocument document = new HtmlParser().ParseDocument(html);
        var sequence = new SheetSequence();
        var text = new StringBuilder();
        Walk(document.DocumentElement, text, sequence);
        sequence.AddText(text.ToString());
        return sequence.Sheets;
    }

    /// <param name="sequence">Where tables go; null within a cell.</param>
    private static void Walk(INode node, StringBuilder text, SheetSequence? sequence)
    {
        if (node is IText words)
        {
            text.Append(words.ParentElement?.LocalName == "pre" ? words.Data : SourceSpace().Replace(words.Data, " "));
        }
        else if (sequence is not null && node is IHtmlTableElement table && table.QuerySelector("table") is null)
        {
            sequence.AddText($"{text}\n{table.Caption?.TextContent}");
            text.Clear();
            AddTable(table, sequence);
        }
        else if (node is IElement { LocalName: not ("head" or "script" or "style" or "rp" or "nav") } element)
        {
            (string before, string after) = Surroundings(element.LocalName);
            text.Append(before);
            foreach (INode child in element.ChildNodes)
            {
                Walk(child, text, sequence);
            }

            text.Append(after);
        }
    }

    private static (string, string) Surroundings(string tag) =>
        tag switch
        {
            "rt" => ("(", ")"),
            "br" or "dd" => ("", "\n"),
            "dt" => ("\n", " "),
            "p" or "div" or "li" or "tr" or "td" or "th" or "pre" or "section" or ['h', _] => ("\n", "\n"),
            _ => ("", ""),
        };

    private static void AddTable(IHtmlTableElement table, SheetSequence sequence)
    {
        sequence.BeginTable();
        // For each column, the last row that a cell above reaches down to.
        Dictionary<int, (int LastRow, Cell Covered)> spans = [];
        foreach ((int number, IHtmlTableRowElement row) in table.Rows.Index())
        {
            List<Cell> cells = [];
            foreach (IHtmlTableCellElement element in row.Cells)
            {
                while (spans.TryGetValue(cells.Count, out var span) && span.LastRow >= number)
                {
                    cells.Add(span.Covered);
                }

                var text = new StringBuilder();
                Walk(element, text, sequence: null);
                var cell = Cell.Of(text.ToString().Trim(' ', '\n'));
                for (int column = 0; column < Math.Clamp(element.ColumnSpan, 1, Sheet.MaxColumns); column++)
                {
                    spans[cells.Count] = (number + element.RowSpan - 1, cell.Covering());
                    cells.Add(column == 0 ? cell : cell.Covering());
                }
            }

            sequence.AddRow(cells);
        }
    }

    [GeneratedRegex(@"[ \t\n]+")]
    private static partial Regex SourceSpace();
}
