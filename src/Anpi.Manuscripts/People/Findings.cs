using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Manuscripts;

/// <summary>Collects what is found in one file, and what is left out.</summary>
internal sealed class Findings
{
    private const int LongestExcerpt = 30;

    private readonly List<NameCandidate> _listed = [];
    private readonly List<NameCandidate> _mentioned = [];
    private readonly HashSet<string> _addresses = [];
    private readonly Dictionary<Position, SkippedRow> _skipped = [];
    private readonly List<string> _passedOver = [];
    private int _lostRows;

    public List<string> Lines { get; } = [];

    public int Count => _listed.Count + _mentioned.Count;

    public void AddListed(IEnumerable<NameCandidate> names) => _listed.AddRange(names);

    /// <summary>For a sentence or a form, which may name again someone whose furigana are elsewhere in the file.</summary>
    public void AddMentions(IEnumerable<NameCandidate> names) => _mentioned.AddRange(names);

    public void AddLine(string line) => Lines.Add(line);

    public void AddAddress(string address)
    {
        if (address != "" && _addresses.Add(address))
        {
            Lines.Add(address);
        }
    }

    /// <param name="mayBePerson">Someone may have been lost, and not just a note or a withheld name.</param>
    public void Skip(Row row, string text, bool mayBePerson)
    {
        string excerpt = string.Concat(text.ReplaceLineEndings(" ").EnumerateRunes().Take(LongestExcerpt));
        if (_skipped.TryAdd(row.Position, new SkippedRow(row.Position, excerpt)) && mayBePerson)
        {
            _lostRows++;
        }
    }

    public void PassOver(string label) => _passedOver.Add(label.ReplaceLineEndings(" "));

    public Person[] People()
    {
        static string Spelling(NameCandidate name) => Kana.Katakana(Letters.Unspaced(name.Written));
        HashSet<string> read = [.. _listed.Concat(_mentioned).Where(name => name.HasReading).Select(Spelling)];
        NameCandidate[] names =
        [
            .. _listed
                .Concat(_mentioned.Where(name => name.HasReading || !read.Contains(Spelling(name))))
                .DistinctBy(name => (Spelling(name), name.Furigana, name.SurnameKana, name.GivenKana, name.TypedAs)),
        ];
        if (names.Length > ManuscriptFile.MaxPeople)
        {
            throw new BadInputException($"it has more than {ManuscriptFile.MaxPeople:N0} names");
        }

        var readings = new PersonReadings();
        return
        [
            .. names
                .Select(readings.Of)
                .DistinctBy(person => Letters.Unspaced($"{person.Written}={person.Readings.FirstOrDefault()}")),
        ];
    }

    public Omissions Omissions(Person[] people, bool hasScannedPage)
    {
        int unreadable = people.Count(person => person.Readings.Length == 0);
        bool isBad =
            hasScannedPage || _lostRows + unreadable > (people.Length + _lostRows) * Manuscripts.Omissions.BadShare;
        IEnumerable<SkippedRow> rows = _skipped
            .Values.GroupBy(row => (row.Position.Sheet, row.Position.Page))
            .SelectMany(sheet => sheet.OrderBy(row => row.Position.Row));
        const int Kept = Manuscripts.Omissions.MaxListed;
        return new Omissions(_skipped.Count, [.. rows.Take(Kept)], [.. _passedOver.Distinct().Take(Kept)], isBad);
    }
}
