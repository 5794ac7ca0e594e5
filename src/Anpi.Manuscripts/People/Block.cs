using System.Text.RegularExpressions;

namespace Anpi.Manuscripts;

/// <summary>The columns that hold one person a row. A table has several when it lists people side by side.</summary>
/// <param name="Name">One column, or the surname's and the given name's. Likewise <paramref name="Reading"/>, which may be empty.</param>
internal sealed partial record Block(Column[] Name, Column[] Reading)
{
    public Label Label => Name[0].Label;

    public bool IsKana => Name.All(column => column.IsKana);

    public string NameIn(Row row)
    {
        if (Name is not [var surname, var given] || !row[given.At].IsFilled)
        {
            return row[Name[0].At].Text;
        }

        string first = row[surname.At].IsFilled ? Letters.Unspaced(row[surname.At].Text) : "〃";
        return $"{first} {Letters.Unspaced(row[given.At].Text)}";
    }

    public string ReadingIn(Row row) => string.Join(' ', Reading.Select(column => row[column.At].Text)).Trim();

    public List<NameCandidate> NamesIn(Row row)
    {
        string text = NameIn(row);
        string reading = ReadingIn(row);
        List<NameCandidate> names = Prose.IsSentence(text) ? Prose.NamesIn(text) : NameScanner.Scan(text, true);
        if (names.Count == 0)
        {
            return Vocabulary.IsWithheld(text) ? [] : ByReadingAlone(text, reading);
        }

        if (names is [var only])
        {
            return [Read(IsRelative(only, row) ? only.AsGivenName() : only, reading, row)];
        }

        string[] readings = Items().Split(reading);
        return readings.Length == names.Count
            ? [.. names.Zip(readings, WithReading)]
            : Furigana.Attach([.. names, .. NameScanner.Scan(reading, isVouched: true).Where(name => name.IsKana)]);
    }

    private static NameCandidate WithReading(NameCandidate name, string reading) =>
        Furigana.In(reading) is { } kana ? Furigana.Fit(name, kana, isCertain: true) : name;

    /// <summary>Furigana vouch for a name that looks like none, and stand in for one that is missing.</summary>
    private static List<NameCandidate> ByReadingAlone(string text, string reading)
    {
        if (Furigana.In(reading) is not { } kana || Label.Of(reading).IsPerson)
        {
            return [];
        }

        string written = text.Length <= 12 && Letters.HasKanji(text) ? text : kana;
        return [new NameCandidate(written, written, "", Likeness.Half) { Furigana = kana }];
    }

    private NameCandidate Read(NameCandidate name, string reading, Row row)
    {
        string phonetic = string.Join(' ', Name.Select(column => row[column.At].Phonetic));
        IEnumerable<Token> typed = Token.In(phonetic).TakeWhile((word, at) => at == 0 || word.Before == Gap.Space);
        string? typedAs = name.Surname == "" ? null : Furigana.In(string.Join(' ', typed.Select(word => word.Text)));
        bool isWhole = typedAs is not null && Furigana.Fit(name, typedAs, isCertain: true).Furigana is not null;
        return WithReading(isWhole ? name with { TypedAs = typedAs } : name, reading);
    }

    /// <summary>A family's later members often have only a given name, set in to stand under the first one's.</summary>
    private bool IsRelative(NameCandidate name, Row row)
    {
        if (name.IsSpaced || name.Surname == "" || name.Furigana is not null)
        {
            return false;
        }

        Column column = Name[0];
        bool isSetIn = row[column.At].IsIndented && !column.Sample[0][column.At].IsIndented;
        if (isSetIn && name.Written.Length <= 3 && name.Likeness != Likeness.Full)
        {
            return true;
        }

        return name is { IsKana: false, Given: "" }
            && Vocabulary.IsGivenName(name.Written)
            && !Vocabulary.IsSurname(name.Written);
    }

    [GeneratedRegex("[、,/;・\n]")]
    private static partial Regex Items();
}
