using System.Text.RegularExpressions;
using Anpi.Files;

namespace Anpi.Manuscripts;

/// <summary>A cell's text, trimmed and in one width.</summary>
/// <param name="Phonetic">What was typed to get the kanji, which Excel keeps beside them.</param>
/// <param name="Merged">For a cell that a merged one covers, that one's text. Its own is empty.</param>
internal sealed partial record Cell(string Text, bool IsIndented = false, string Phonetic = "", string? Merged = null)
{
    public static readonly Cell Empty = new("");

    public bool IsFilled => Text != "";

    public static Cell Of(string raw, string phonetic = "")
    {
        string plain = Plain(raw);
        return string.IsNullOrWhiteSpace(plain) ? Empty : new(plain.Trim(), plain[0] == ' ', Plain(phonetic));
    }

    public Cell Covering() => new("", Merged: Merged ?? Text);

    private static string Plain(string raw) => raw == "" ? "" : PlainText.Of(VariationSelector().Replace(raw, ""));

    [GeneratedRegex(@"[\uFE00-\uFE0F\r]|\uDB40[\uDD00-\uDDEF]")]
    private static partial Regex VariationSelector();
}

internal sealed record Row(Position Position, Cell[] Cells)
{
    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : Cell.Empty;

    public IEnumerable<string> Texts => Cells.Where(cell => cell.IsFilled).Select(cell => cell.Text);

    public string Text => string.Join('\t', Texts);
}

/// <summary>What every format gives: a table's rows, or a text's lines as rows of one cell. Blank ones are left out.</summary>
internal sealed class Sheet(string name = "", int page = 0)
{
    public const int MaxRows = 100_000;
    public const int MaxColumns = 100;

    public string Name => name;

    public List<Row> Rows { get; } = [];

    public bool IsText { get; init; }

    /// <summary>Its owner hid it, so it is not read.</summary>
    public bool IsHidden { get; init; }

    /// <summary>A page that holds a picture and no text.</summary>
    public bool IsScan { get; init; }

    /// <summary>For a text that may be a table after all, the same lines split into cells.</summary>
    public Sheet? AsTable { get; set; }

    public Position At(int row) => new(name, page, row);

    public void Add(int number, IEnumerable<Cell> cells)
    {
        Cell[] all = [.. cells];
        if (Array.FindLastIndex(all, cell => cell.IsFilled) >= MaxColumns)
        {
            throw new BadInputException($"row {number} has more than {MaxColumns} columns; delete those not needed");
        }

        if (!Array.Exists(all, cell => cell.IsFilled))
        {
            return;
        }

        if (Rows.Count == MaxRows)
        {
            throw new BadInputException($"it has more than {MaxRows:N0} rows");
        }

        Rows.Add(new Row(At(number), all.Length > MaxColumns ? all[..MaxColumns] : all));
    }
}
