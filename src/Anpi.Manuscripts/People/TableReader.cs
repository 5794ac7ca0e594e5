namespace Anpi.Manuscripts;

/// <summary>Cuts sheets at their headers, and reads each table. It remembers the last header, since a list may run on without one.</summary>
internal sealed class TableReader(Findings findings)
{
    private Label[] _lastLabels = [];

    /// <returns>The rows that belong to no table or form.</returns>
    public List<Row> Read(Sheet sheet)
    {
        List<Row> loose = [];
        List<Row> fields = [];
        List<Row> body = [];
        Label[]? labels = null;
        for (int at = 0; at < sheet.Rows.Count; at++)
        {
            Row row = sheet.Rows[at];
            if (Form.IsField(row, isAboveTables: labels is null))
            {
                fields.Add(row);
            }
            else if (Header.At(sheet.Rows, at) is { } header)
            {
                loose.AddRange(ReadBody(body, labels, mayGuess: labels is not null));
                body = [];
                labels = header.Labels;
                at += header.Rows - 1;
            }
            else
            {
                body.Add(row);
            }
        }

        loose.AddRange(ReadBody(body, labels, mayGuess: true));
        Form.Read(fields, findings);
        return loose;
    }

    private static bool IsExample(Row row) =>
        row.Texts.Any(text => text.Trim('(', ')') is "例" or "記入例" or "記載例");

    private static bool IsAlone(Row row) => row.Texts.Count() == 1;

    private List<Row> ReadBody(List<Row> rows, Label[]? labels, bool mayGuess)
    {
        if (rows.Count == 0 || LayoutOf(rows, labels, mayGuess) is not { } layout)
        {
            return rows;
        }

        _lastLabels = labels ?? _lastLabels;
        ILookup<bool, Row> byProse = rows.ToLookup(row => IsAlone(row) && Prose.IsSentence(row.Text));
        Row[] listed = [.. byProse[false]];
        bool isWide = 2 * listed.Count(IsAlone) < listed.Length;
        int before = findings.Count;
        HashSet<Row> withPeople = [.. layout.Blocks.SelectMany(block => ReadBlock(block, listed, isWide))];
        bool hasRowsOfReadings = withPeople.Count > 1.5 * (findings.Count - before);
        Column[] addresses = layout.Addresses;
        Column[] passedOver = layout.PassedOver;
        foreach (Row row in listed)
        {
            IEnumerable<string> address = addresses.Select(column => row[column.At].Text);
            findings.AddAddress(string.Concat(address.Where(text => !Vocabulary.IsDitto(text))));
            if (!withPeople.Contains(row) && layout.Blocks.All(block => block.NameIn(row) == ""))
            {
                AccountForNameless(row, passedOver, hasRowsOfReadings);
            }
        }

        foreach (Column column in passedOver)
        {
            findings.PassOver(column.Label.Text == "" ? $"#{column.At + 1}" : column.Label.Text);
        }

        return [.. byProse[true]];
    }

    private TableLayout? LayoutOf(List<Row> rows, Label[]? labels, bool mayGuess)
    {
        if (labels is null && _lastLabels.Length > 0)
        {
            TableLayout? continued = TableLayout.ByLabels(Column.AllOf(rows, _lastLabels), needsEvidence: true);
            if (continued is { Blocks: [var first, ..] } && (first.Name.Length == 2 || first.Name[0].NameShare >= 0.5))
            {
                return continued;
            }
        }

        if (!mayGuess)
        {
            return null;
        }

        Column[] columns = Column.AllOf(rows, labels ?? []);
        return TableLayout.ByLabels(columns, needsEvidence: true)
            ?? TableLayout.ByContent(columns, rows.Count)
            ?? TableLayout.ByLabels(columns, needsEvidence: false);
    }

    /// <returns>The rows that held a name or a reading.</returns>
    private List<Row> ReadBlock(Block block, Row[] rows, bool isWide)
    {
        List<NameCandidate> names = [];
        foreach (Row row in rows)
        {
            List<NameCandidate> found = IsExample(row) ? [] : block.NamesIn(row);
            names.AddRange(found.Select(name => name with { Row = row }));
            if (found.Count == 0 && block.NameIn(row) != "")
            {
                AccountFor(row, block.NameIn(row), isWide);
            }
        }

        // A word that has a row to itself may be a heading or a footer.
        bool IsDoubtful(NameCandidate name) =>
            isWide && IsAlone(name.Row!) && name is { Likeness: Likeness.Possible, HasReading: false, IsSpaced: false };
        ILookup<bool, NameCandidate> byDoubt = Furigana.Attach(names).ToLookup(IsDoubtful);
        foreach (NameCandidate name in byDoubt[true])
        {
            findings.Skip(name.Row!, name.Written, mayBePerson: false);
        }

        findings.AddListed(Family.Complete(byDoubt[false]));
        return [.. names.Select(name => name.Row!)];
    }

    private void AccountFor(Row row, string text, bool isWide)
    {
        if (IsAlone(row) && Token.In(text) is [var word] && Vocabulary.IsPlace(word.Text))
        {
            findings.AddAddress(word.Text);
            return;
        }

        bool isRemark = Vocabulary.IsWithheld(text) || IsExample(row) || (isWide && IsAlone(row));
        findings.Skip(row, text, mayBePerson: !isRemark);
    }

    private void AccountForNameless(Row row, Column[] passedOver, bool hasRowsOfReadings)
    {
        string? stray = row
            .Cells.Where((cell, at) => cell.IsFilled && !passedOver.Any(column => column.At == at))
            .Select(cell => cell.Text)
            .FirstOrDefault(text => NameScanner.Scan(text, false).Exists(name => name.Likeness == Likeness.Full));
        bool continuesRecord = hasRowsOfReadings || row.Cells.Any(cell => cell.Merged is not null);
        if (stray is not null || (!continuesRecord && row.Texts.Count() > 1))
        {
            findings.Skip(row, stray ?? "", mayBePerson: stray is not null);
        }
    }
}
