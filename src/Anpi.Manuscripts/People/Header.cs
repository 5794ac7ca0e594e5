namespace Anpi.Manuscripts;

/// <summary>A table's header, of one row or two.</summary>
/// <param name="Rows">How many rows it takes, from the one at which it was found.</param>
internal sealed record Header(Label[] Labels, int Rows)
{
    /// <returns>Null when no header begins at that row.</returns>
    public static Header? At(List<Row> rows, int at)
    {
        Row row = rows[at];
        if (!IsHeader(row))
        {
            return null;
        }

        if (at + 1 < rows.Count && IsLowerRow(rows[at + 1]))
        {
            return new Header(Combined(row, rows[at + 1]), Rows: 2);
        }

        bool hasGroups = at > 0 && rows[at - 1].Texts.All(text => text.Length <= 12 && !HoldsName(text));
        return new Header(Combined(hasGroups ? rows[at - 1] : row, row), Rows: 1);
    }

    public static bool IsHeader(Row row)
    {
        Label[] labels = [.. row.Texts.Select(Label.Of)];
        if (!labels.Any(label => label.IsPerson) || Form.IsField(row, isAboveTables: false))
        {
            return false;
        }

        int known = labels.Count(label => label.Field != Field.Unknown);
        bool isEvident = labels.Any(label => label.IsExplicit) || (known > 1 && 2 * known > labels.Length);
        return isEvident && !labels.Any(label => label.Field == Field.Unknown && HoldsName(label.Text));
    }

    private static bool HoldsName(string text) =>
        Letters.HasKanji(text)
        && NameScanner.Scan(text, isVouched: false).Exists(name => name.Likeness == Likeness.Full);

    private static bool IsLowerRow(Row row) =>
        IsHeader(row) || (row.Texts.Count() > 1 && row.Texts.All(text => Label.Of(text).IsPerson));

    /// <summary>A cell of the upper row reaches to the right as far as the next one.</summary>
    private static Label[] Combined(Row upper, Row lower)
    {
        var labels = new Label[Math.Max(upper.Cells.Length, lower.Cells.Length)];
        Label group = Label.None;
        for (int column = 0; column < labels.Length; column++)
        {
            Label above = Label.Of(upper[column].Text);
            group = upper[column].IsFilled ? above : group;
            labels[column] = Refined(Label.Of(lower[column].Text), above, group);
        }

        return labels;
    }

    private static Label Refined(Label label, Label above, Label group)
    {
        if (!label.IsPerson)
        {
            return above.IsExplicit || label.Text == "" ? above : label;
        }

        if (group.Field == Field.Address && label.IsReading && above == group)
        {
            return label with { Field = Field.Other };
        }

        bool takesStanding = group.IsPerson && label.Standing == Standing.Plain && group.Standing != Standing.Qualified;
        return label with
        {
            IsReading = label.IsReading || (label.IsHalf && group.IsReading),
            Standing = takesStanding && group.Standing != Standing.Subject ? group.Standing : label.Standing,
        };
    }
}
