namespace Anpi.Manuscripts;

/// <summary>Reads the rows in which a label stands to the left of its value, as on a card or a transposed table.</summary>
internal static class Form
{
    /// <param name="isAboveTables">No header has come yet, so a word such as 世帯主 is a label and not a cell's content.</param>
    public static bool IsField(Row row, bool isAboveTables)
    {
        string[] texts = [.. row.Texts];
        for (int at = 0; at + 1 < texts.Length; at++)
        {
            Label label = Label.Of(texts[at]);
            bool isRole = at == 0 && label.IsPerson && texts.Length == 2 && (label.IsBystander || isAboveTables);
            if ((label.IsExplicit || isRole) && IsValue(label, texts[at + 1], isLast: at + 2 == texts.Length))
            {
                return true;
            }
        }

        return false;
    }

    public static void Read(List<Row> rows, Findings findings)
    {
        List<(int Column, NameCandidate Name)> values = [.. rows.SelectMany(row => ValuesIn(row, findings))];
        bool hasPersonPerColumn = values
            .GroupBy(value => (value.Name.Row, value.Name.IsReading))
            .Any(row => row.DistinctBy(value => value.Column).Count() > 1);
        foreach (var card in values.GroupBy(value => hasPersonPerColumn ? value.Column : 0, value => value.Name))
        {
            IEnumerable<NameCandidate> names = Furigana.Attach(WithHalvesJoined(card));
            findings.AddMentions(
                Family.Complete(names.Where(name => !name.IsReading || name.Likeness == Likeness.Full))
            );
        }
    }

    private static bool IsValue(Label label, string text, bool isLast)
    {
        if (Label.Of(text).Field != Field.Unknown)
        {
            return false;
        }

        bool isHalf = text.Length <= 6 && (label.IsHalf || !isLast) && Vocabulary.IsInDictionaryAsName(text);
        return (isHalf && !Vocabulary.IsCommon(text))
            || NameScanner.Scan(text, true).Exists(name => name.Likeness >= Likeness.Half || (isLast && name.IsSpaced));
    }

    private static IEnumerable<(int, NameCandidate)> ValuesIn(Row row, Findings findings)
    {
        Label label = Label.None;
        bool isOfBystander = false;
        foreach ((int column, Cell cell) in row.Cells.Index())
        {
            Label here = Label.Of(cell.IsFilled ? cell.Text : cell.Merged ?? "");
            if (here.Field != Field.Unknown)
            {
                isOfBystander = here.IsBystander || (isOfBystander && label.IsPerson && !label.IsExplicit);
                label = here;
            }
            else if (cell.IsFilled && label is { Field: Field.Address, IsReading: false })
            {
                findings.AddAddress(cell.Text);
            }
            else if (cell.IsFilled && label.IsPerson && isOfBystander)
            {
                findings.PassOver(label.Text);
            }
            else if (cell.IsFilled && label.IsPerson)
            {
                List<NameCandidate> names = NameScanner.Scan(cell.Text, isVouched: true);
                foreach (NameCandidate name in names)
                {
                    yield return (column, name with { Row = row, IsReading = label.IsReading && name.IsKana });
                }

                if (names.Count == 0 && !Vocabulary.IsAttribute(cell.Text) && Letters.HasKanji(cell.Text))
                {
                    findings.Skip(row, cell.Text, mayBePerson: false);
                }
            }
        }
    }

    /// <summary>A card may have a box for the surname and another for the given name.</summary>
    private static List<NameCandidate> WithHalvesJoined(IEnumerable<NameCandidate> names)
    {
        List<NameCandidate> joined = [];
        foreach (NameCandidate name in names)
        {
            int open = joined.FindLastIndex(earlier => earlier.IsReading == name.IsReading);
            if (name.Given == "" && open >= 0 && joined[open] is { Given: "", Likeness: Likeness.Possible } surname)
            {
                joined[open] = NameShape.Of([surname.Written, name.Written]) with { IsReading = name.IsReading };
            }
            else
            {
                joined.Add(name);
            }
        }

        return joined;
    }
}
