namespace Anpi.Manuscripts;

/// <summary>A column's label, and what a sample of its cells holds.</summary>
internal sealed class Column
{
    public const int SampleSize = 40;

    private double? _nameShare;

    private Column(int at, Label label, Row[] sample)
    {
        At = at;
        Label = label;
        Sample = sample;
        IsKana = Share(text => Furigana.In(text) is not null) > 0.7;
    }

    public int At { get; }

    public Label Label { get; }

    /// <summary>The first rows in which it is filled.</summary>
    public Row[] Sample { get; }

    public bool IsKana { get; }

    /// <summary>The share of its cells that hold a whole name.</summary>
    public double NameShare => _nameShare ??= Share(HoldsName);

    /// <summary>The columns that are not empty.</summary>
    public static Column[] AllOf(List<Row> rows, Label[] labels) =>
        [
            .. Enumerable
                .Range(0, rows.Max(row => row.Cells.Length))
                .Select(at => new Column(
                    at,
                    labels.ElementAtOrDefault(at) ?? Label.None,
                    [.. rows.Where(row => row[at].IsFilled).Take(SampleSize)]
                ))
                .Where(column => column.Sample.Length > 0),
        ];

    public double Share(Func<string, bool> holds) =>
        Sample.Count(row => holds(row[At].Text)) / Math.Max(1.0, Sample.Length);

    private static bool HoldsName(string text) =>
        !Prose.IsSentence(text)
        && NameScanner.Scan(text, isVouched: false).Exists(name => name.Likeness >= Likeness.Half);
}
