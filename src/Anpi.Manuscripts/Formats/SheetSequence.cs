namespace Anpi.Manuscripts;

/// <summary>Gathers a document's paragraphs and tables into sheets, in order. Lines and rows are numbered together.</summary>
internal sealed class SheetSequence
{
    private int _number;

    public List<Sheet> Sheets { get; } = [];

    public void AddText(string text)
    {
        foreach (string line in text.Split('\n').Where(line => !string.IsNullOrWhiteSpace(line)))
        {
            if (Sheets is not [.., { IsText: true }])
            {
                Sheets.Add(new Sheet { IsText = true });
            }

            _number++;
            Sheets[^1].Add(_number, [Cell.Of(line)]);
        }
    }

    public void BeginTable() => Sheets.Add(new Sheet());

    public void AddRow(IEnumerable<Cell> cells)
    {
        _number++;
        Sheets[^1].Add(_number, cells);
    }
}
