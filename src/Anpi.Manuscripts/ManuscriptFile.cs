using System.Security.Cryptography;
using Anpi.Files;

namespace Anpi.Manuscripts;

/// <summary>
/// Reads a list of names or a script as towns and stations really save them; <c>docs/manuscripts.md</c> has the rules.
/// It works in the calling process, with no limit on time or memory. Users' files go through <see cref="IsolatedReader"/>.
/// </summary>
public static class ManuscriptFile
{
    public const int MaxBytes = 20_000_000;
    public const int MaxPeople = 30_000;
    public const int MaxCharacters = 300_000;

    private const int TitleRows = 5;

    public static string HashOf(string path) => Hash(Bytes(path));

    public static Manuscript Read(string path) => Read(Bytes(path), Path.GetFileName(path));

    /// <param name="name">What its owner calls the file.</param>
    public static Manuscript Read(byte[] file, string name)
    {
        try
        {
            return Understand(file, name);
        }
        catch (BadInputException error)
        {
            throw new BadInputException($"{name}: {error.Message}", error);
        }
    }

    internal static byte[] Bytes(string path)
    {
        using FileStream file = InputFile.Open(path);
        if (file.Length > MaxBytes)
        {
            throw new BadInputException($"{path}: larger than {MaxBytes / 1_000_000} MB");
        }

        byte[] bytes = new byte[file.Length];
        int count = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return count == bytes.Length ? bytes : bytes[..count];
    }

    private static string Hash(byte[] file) => Convert.ToHexStringLower(SHA256.HashData(file));

    private static Manuscript Understand(byte[] file, string name)
    {
        bool isDelimited = Path.GetExtension(name).ToUpperInvariant() is ".CSV" or ".TSV";
        List<Sheet> sheets = [.. FileFormats.Read(file, isDelimited).Select(AsTableIfHeaded)];
        var findings = new Findings();
        List<Row> loose = ReadTables(sheets, findings);
        bool hasTables = findings.Count > 0;
        new LineReader(findings, hasTables).Read(loose);
        if (findings.Lines.Sum(line => (long)line.Length) > MaxCharacters)
        {
            throw new BadInputException($"it has more than {MaxCharacters:N0} characters of text");
        }

        Person[] people = findings.People();
        Omissions omissions = findings.Omissions(people, sheets.Exists(sheet => sheet.IsScan));
        if (people.Length == 0)
        {
            RequireScript(sheets, findings.Lines);
        }

        string title = hasTables ? string.Join(' ', loose.Take(TitleRows).SelectMany(row => row.Texts)) : "";
        return new Manuscript(
            Manuscript.CurrentFormat,
            0,
            name,
            title,
            Hash(file),
            people,
            [.. findings.Lines],
            omissions
        );
    }

    /// <summary>A sentence that asks for お名前、ご住所 is no header.</summary>
    private static Sheet AsTableIfHeaded(Sheet sheet)
    {
        static bool IsHeader(Row row) =>
            row.Texts.Count() > 1 && !row.Texts.Any(Prose.IsSentence) && Header.IsHeader(row);
        return sheet.AsTable is { } table && table.Rows.Exists(IsHeader) ? table : sheet;
    }

    /// <returns>The rows that belong to no table.</returns>
    private static List<Row> ReadTables(List<Sheet> sheets, Findings findings)
    {
        var tables = new TableReader(findings);
        List<Row> loose = [];
        foreach (Sheet sheet in sheets)
        {
            int before = findings.Count;
            List<Row> rows = sheet.IsText ? sheet.Rows : tables.Read(sheet);
            loose.AddRange(rows);
            if (sheet.IsScan)
            {
                findings.Skip(new Row(sheet.At(0), []), "", mayBePerson: true);
            }

            bool gaveNobody = !sheet.IsText && before > 0 && findings.Count == before;
            if (sheet.IsHidden || (gaveNobody && sheet.Name != "" && rows.Count > 0))
            {
                findings.PassOver(sheet.Name);
            }
        }

        return loose;
    }

    /// <summary>A file with nobody in it is still of use when it has Japanese text for the recogniser.</summary>
    private static void RequireScript(List<Sheet> sheets, List<string> lines)
    {
        Row[] tableRows = [.. sheets.Where(sheet => !sheet.IsText).SelectMany(sheet => sheet.Rows)];
        bool isJapanese = lines.Exists(line => line.Any(letter => letter >= 'ぁ' && char.IsLetter(letter)));
        if (lines.Exists(Prose.IsSentence) || (tableRows.Length == 0 && isJapanese))
        {
            return;
        }

        throw new BadInputException(
            tableRows.Length == 0 || tableRows.Any(Header.IsHeader)
                ? "it holds no name of a listed person, and no Japanese sentence"
                : "no header says which column holds the names, and none looks as if it does; head that column 氏名"
        );
    }
}
