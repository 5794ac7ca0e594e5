namespace Anpi.Manuscripts;

/// <param name="Sheet">Empty unless the file is a workbook.</param>
/// <param name="Page">From 1 in a PDF, and otherwise 0.</param>
/// <param name="Row">From 1; 0 stands for the whole page.</param>
public sealed record Position(string Sheet, int Page, int Row)
{
    public override string ToString()
    {
        string?[] parts =
        [
            Sheet == "" ? null : $"sheet {Sheet}",
            Page > 0 ? $"page {Page}" : null,
            Row > 0 ? $"row {Row}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}

/// <param name="Text">The start of what stood where a name was expected.</param>
public sealed record SkippedRow(Position Position, string Text);

/// <summary>What a file held that did not become a person.</summary>
/// <param name="Count">Of the rows that were not understood.</param>
/// <param name="Rows">The first of them.</param>
/// <param name="PassedOver">The labels of names that were taken for other people's, and the names of hidden sheets.</param>
/// <param name="IsBad">So much was lost that the file must not replace one that read well.</param>
public sealed record Omissions(int Count, SkippedRow[] Rows, string[] PassedOver, bool IsBad)
{
    public const int MaxListed = 200;

    /// <summary>The share of a file's people that may be lost or have no reading before it counts as bad.</summary>
    internal const double BadShare = 0.2;

    public static readonly Omissions None = new(0, [], [], IsBad: false);
}
