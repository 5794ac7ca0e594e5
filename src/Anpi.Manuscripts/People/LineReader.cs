using System.Text.RegularExpressions;

namespace Anpi.Manuscripts;

/// <summary>Reads lines that are in no table: a script's sentences, a roster's lines, or labels with their values.</summary>
/// <param name="isBesideTable">The file's people are in tables, so these lines are mostly its title and its notes.</param>
internal sealed partial class LineReader(Findings findings, bool isBesideTable)
{
    private readonly List<NameCandidate> _listed = [];
    private readonly List<NameCandidate> _mentioned = [];
    private readonly List<(Row Row, string Text)> _texts = [];

    // For each column of names in the last header, whether it is a bystander's.
    private bool[] _bystanders = [];

    public void Read(IEnumerable<Row> rows)
    {
        foreach (Row row in rows)
        {
            foreach (string piece in SentenceEnd().Split(row.Text).Where(piece => piece.Trim() != ""))
            {
                ReadPiece(row, piece.Trim());
            }
        }

        List<NameCandidate> names = Furigana.Attach(_listed);
        bool isList = names.Count(name => name.Likeness == Likeness.Full) >= (isBesideTable ? 3 : 2);
        ILookup<bool, NameCandidate> byVerdict = names.ToLookup(name => IsPerson(name, isList));
        findings.AddListed(Family.Complete(byVerdict[true]));
        findings.AddMentions(Family.Complete(_mentioned));
        foreach (NameCandidate name in byVerdict[false].Where(name => isList || name.Likeness >= Likeness.Half))
        {
            bool isOneWord = name is { Likeness: Likeness.Possible, IsSpaced: false };
            findings.Skip(name.Row!, name.Written, mayBePerson: !isBesideTable && !isOneWord);
        }

        KeepText([.. byVerdict[true].Select(name => name.Row!)]);
    }

    private void ReadPiece(Row row, string text)
    {
        List<NameCandidate> names = Prose.IsSentence(text) ? [] : NamesInLine(row, text);
        int evident = names.Count(name => name.Likeness >= Likeness.Half || name.IsVouched);
        bool isBystanders = Token.In(text) is [var first, ..] && Label.Of(first.Text).IsBystander;
        bool mayBeProse = Prose.IsSentence(text) || (evident < Prose.CountTitles(text) && !isBystanders);
        List<NameCandidate> mentioned = mayBeProse ? Prose.NamesIn(text) : [];
        if (mentioned.Count > evident)
        {
            _mentioned.AddRange(mentioned.Where(name => name.IsVouched || !isBesideTable));
            _texts.Add((row, AsSaid(text, mentioned)));
            return;
        }

        _listed.AddRange(names);
        if (evident == 0)
        {
            _texts.Add((row, Prose.WithoutRuby(text)));
            return;
        }

        foreach (Token place in Token.In(text).Where(word => word.Text.Length > 2 && IsAddress(word.Text)))
        {
            findings.AddAddress(place.Text);
        }
    }

    private static bool IsAddress(string word) => word[^1] is '市' or '町' or '村' or '区' && Vocabulary.IsPlace(word);

    private List<NameCandidate> NamesInLine(Row row, string text)
    {
        Label[] labels = [.. Token.In(text).Select(word => Label.Of(word.Text))];
        if (labels.Length > 1 && labels.All(label => label.Field != Field.Unknown))
        {
            _bystanders =
            [
                .. labels.Where(label => label.IsPerson && !label.IsReading).Select(label => label.IsBystander),
            ];
            return [];
        }

        Label first = labels.FirstOrDefault(Label.None);
        if (first.IsBystander && labels.Length > 1)
        {
            findings.PassOver(first.Text);
        }

        bool isLabelled = first.IsExplicit && LabelEnd().IsMatch(text);
        List<NameCandidate> names = first.Field is Field.Address ? [] : NameScanner.Scan(text, isLabelled);
        if (names.Count == _bystanders.Length)
        {
            names = [.. names.Where((_, at) => !_bystanders[at])];
        }

        bool isSetIn = row.Cells[0].IsIndented && _listed.Count > 0;
        if (isSetIn && names is [{ Given: "", IsKana: false } only] && Vocabulary.IsGivenName(only.Written))
        {
            names = [only.AsGivenName()];
        }

        return
        [
            .. names.Select(name =>
                name with
                {
                    Row = row,
                    IsVouched = isLabelled && !first.IsReading,
                    IsReading = isLabelled && first.IsReading && name.IsKana,
                }
            ),
        ];
    }

    private bool IsPerson(NameCandidate name, bool isList)
    {
        if (name.IsVouched || (isBesideTable && !isList))
        {
            return name.IsVouched;
        }

        return name.Likeness switch
        {
            Likeness.Full => true,
            Likeness.Half => isList || name.IsSpaced || name.HasReading,
            _ => name.Furigana is not null || (isList && name.IsSpaced && !name.IsReading && IsNoPhrase(name)),
        };
    }

    private static bool IsNoPhrase(NameCandidate name) =>
        !Letters.IsLatin(name.Written)
        && !name.Written.Split(' ').Any(word => Vocabulary.IsCommon(word) || Vocabulary.IsPlace(word));

    /// <summary>Furigana replace their kanji, so that the word recogniser learns the right sound.</summary>
    private static string AsSaid(string sentence, List<NameCandidate> names)
    {
        string said = Prose.WithoutRuby(sentence);
        foreach (NameCandidate name in names.Where(name => name.Furigana is not null))
        {
            said = said.Replace(name.Written, name.Furigana, StringComparison.Ordinal);
        }

        return said;
    }

    private void KeepText(HashSet<Row> withPeople)
    {
        bool isScript = !isBesideTable || _mentioned.Count > 0;
        foreach ((Row row, string text) in _texts.Where(piece => !withPeople.Contains(piece.Row)))
        {
            if (isScript && (!isBesideTable || Prose.IsSentence(text)) && text.Any(char.IsLetter))
            {
                findings.AddLine(text);
            }

            // A roster's line that begins with a serial number was meant to hold someone.
            if (withPeople.Count > 1 && Numbered().IsMatch(text) && !Prose.IsSentence(text))
            {
                findings.Skip(row, text, mayBePerson: !Token.In(text).Exists(word => Vocabulary.IsWithheld(word.Text)));
            }
        }
    }

    [GeneratedRegex("(?<=。)")]
    private static partial Regex SentenceEnd();

    [GeneratedRegex(@"\p{L}[:\s\]】)]")]
    private static partial Regex LabelEnd();

    [GeneratedRegex(@"^[0-9]+[.)\s]\s*[^0-9\s]")]
    private static partial Regex Numbered();
}
