using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Manuscripts;

/// <summary>Reads a list of names or a script as towns and stations really save them. <c>docs/manuscripts.md</c> has the rules.</summary>
public static partial class ManuscriptFile
{
    public const int MaxBytes = 20_000_000,
        MaxPeople = 30_000,
        MaxCharacters = 300_000;
    private const int HeaderWithin = 30;

    public static string HashOf(string path) => Convert.ToHexStringLower(SHA256.HashData(Bytes(path)));

    /// <summary>For a file that goes by another name than its path's.</summary>
    public static Manuscript Read(string path, string name)
    {
        try
        {
            return Read(path, Path.GetExtension(name), name);
        }
        catch (BadInputException error)
        {
            throw new BadInputException(error.Message.Replace(path, name, StringComparison.Ordinal), error);
        }
    }

    public static Manuscript Read(string path) => Read(path, Path.GetExtension(path), Path.GetFileName(path));

    private static Manuscript Read(string path, string extension, string name)
    {
        byte[] bytes = Bytes(path);
        string? text =
            Sheets.IsWorkbook(bytes) ? null
            : bytes.AsSpan().StartsWith("%PDF"u8)
                ? throw new BadInputException(
                    $"{path}: a PDF cannot be read; copy its text into a text file or a workbook"
                )
            : PlainText.Of(string.Join('\n', TextFile.Lines(path).Select(line => line.Text)));
        try
        {
            bool isTable = text is null || extension.ToUpperInvariant() is ".CSV" or ".TSV";
            List<List<string[]>> sheets = text is null ? Sheets.OfWorkbook(bytes) : Table(text, isTable);
            Content[] lists = [.. sheets.Select(WithHeader).OfType<Content>()];
            lists =
                lists.Length > 0 ? lists
                : isTable ? [.. sheets.Where(sheet => sheet.Count > 0).Take(1).Select(WithoutHeader)]
                : [Script(text!)];
            var manuscript = new Manuscript(
                Manuscript.CurrentFormat,
                0,
                name,
                lists.FirstOrDefault()?.Title ?? "",
                Convert.ToHexStringLower(SHA256.HashData(bytes)),
                [
                    .. lists
                        .SelectMany(list => list.People)
                        .Take(MaxPeople + 1)
                        .DistinctBy(person => (person.Written, person.Readings.FirstOrDefault())),
                ],
                [.. lists.SelectMany(list => list.Lines)]
            );
            return manuscript.People.Length > MaxPeople
                    ? throw new BadInputException($"it has more than {MaxPeople:N0} names")
                : manuscript.Characters > MaxCharacters ? throw TooLong()
                : manuscript.People.Length > 0
                || (
                    !isTable && manuscript.Lines.Any(line => line.Any(letter => letter > 'ぁ' && char.IsLetter(letter)))
                )
                    ? manuscript
                : throw new BadInputException("it holds no name and no Japanese text");
        }
        catch (BadInputException error)
        {
            throw new BadInputException($"{path}: {error.Message}", error);
        }
    }

    private static BadInputException TooLong() => new($"it has more than {MaxCharacters:N0} characters of text");

    private static byte[] Bytes(string path)
    {
        using FileStream file = InputFile.Open(path);
        byte[] bytes =
            file.Length <= MaxBytes
                ? new byte[file.Length]
                : throw new BadInputException($"{path}: larger than {MaxBytes / 1_000_000} MB");
        return bytes[..file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
    }

    /// <summary>By the delimiter that gives a header the most columns. Text that has no header and need not be a table is none.</summary>
    private static List<List<string[]>> Table(string text, bool isTable)
    {
        string[] head = [.. text.Split('\n').Where(line => line.Trim().Length > 0).Take(HeaderWithin)];
        int Width(string delimiter) =>
            head.Select(line => line.Split(delimiter))
                .Where(IsHeader)
                .Select(cells => cells.Length)
                .DefaultIfEmpty()
                .Max();
        string best = Sheets.Delimiters.MaxBy(delimiter =>
            (
                Width(delimiter),
                delimiter == "、" ? 0 : head.Count(line => line.Contains(delimiter, StringComparison.Ordinal))
            )
        )!;
        List<string[]> sheet = [];
        foreach (string[] row in isTable || Width(best) > 0 ? Sheets.OfText(text, best) : [])
        {
            Sheets.Add(sheet, row);
        }

        return [sheet];
    }

    private static bool IsHeader(string[] row)
    {
        try
        {
            return Columns.In(row) is not null;
        }
        catch (BadInputException)
        {
            return true;
        }
    }

    private static Content? WithHeader(List<string[]> rows)
    {
        // A title such as 安否不明者氏名 looks like a header of one column, so the widest of those near the top is taken.
        int[] headers = [.. Enumerable.Range(0, Math.Min(HeaderWithin, rows.Count)).Where(row => IsHeader(rows[row]))];
        if (headers.Length == 0)
        {
            return null;
        }

        int at = headers.FirstOrDefault(row => rows[row].Count(cell => cell != "") > 1, headers[0]);
        string[]? joined = at + 1 < rows.Count ? Columns.Joined(rows[at], rows[at + 1]) : null;
        return Listed(
            Columns.In(joined ?? rows[at]) ?? Columns.In(rows[at])!,
            rows[(at + (joined is null ? 1 : 2))..],
            string.Join(' ', rows.Take(at).SelectMany(row => row).Where(cell => cell != ""))
        );
    }

    private static Content WithoutHeader(List<string[]> rows)
    {
        int[] Mostly(Func<string, bool> holds) =>
            [
                .. Enumerable
                    .Range(0, rows.Max(row => row.Length))
                    .Where(at =>
                        2 * rows.Take(50).Count(row => holds(row.ElementAtOrDefault(at) ?? ""))
                        > Math.Min(50, rows.Count)
                    ),
            ];
        int[] kana = Mostly(cell => cell.Length > 3 && cell.All(letter => Kana.IsKana(letter) || letter == ' ')),
            names = [.. Mostly(NameCell.LooksLikeName).Except(kana)];
        return names.Length <= 1 && kana.Length <= 1 && names.Length + kana.Length > 0
            ? Listed(new Columns(names.Length > 0 ? names : kana, kana, []), rows, "")
            : throw new BadInputException(
                $"no header says which column holds the names, and {(names.Length + kana.Length == 0 ? "none looks as if it does" : "several could")}; head that column 氏名, or two of them 姓 and 名"
            );
    }

    private static Content Listed(Columns columns, List<string[]> rows, string title)
    {
        static string Cells(string[] row, int[] at, string between) =>
            string.Join(between, at.Select(row.ElementAtOrDefault)).Trim();
        rows = [.. rows.Where(row => !IsHeader([.. columns.Name.Select(at => row.ElementAtOrDefault(at) ?? "")]))];
        return new Content(
            title,
            rows.Select(row => NameCell.Read(Cells(row, columns.Name, " "), Cells(row, columns.Reading, " ")))
                .OfType<Person>(),
            rows.Select(row => Cells(row, columns.Address, "")).Where(address => address != "").Distinct()
        );
    }

    /// <summary>A line that is only a name is a person, and so is a surname and a given name in a sentence. Furigana in brackets replace their kanji.</summary>
    private static Content Script(string text)
    {
        (List<Person> people, List<string> lines) = ([], []);
        foreach (
            string line in (text.Length <= 2 * MaxCharacters ? text : throw TooLong())
                .Split('\n')
                .Select(line => Bullet().Replace(line.Trim(), ""))
                .Where(line => line != "")
        )
        {
            if ((NameLine().IsMatch(line) || NameCell.LooksLikeName(line)) && NameCell.Read(line, "") is { } listed)
            {
                people.Add(listed);
                continue;
            }

            lines.Add(
                Ruby()
                    .Replace(line, ruby =>
                    {
                        people.AddRange(
                            ruby.Groups[3].Success
                            && NameCell.Read(ruby.Groups[1].Value, ruby.Groups[2].Value) is { } read
                                ? [read]
                                : []
                        );
                        return ruby.Groups[3].Success ? Kana.Katakana(ruby.Groups[2].Value) : ruby.Groups[1].Value;
                    })
            );
            people.AddRange(
                from sentence in Term.Sentences(Ruby().Replace(line, "、"))
                from pair in sentence.Zip(sentence.Skip(1))
                where pair is { First.Class: Term.Surname, Second.Class: Term.GivenName }
                select new Person(
                    $"{pair.First.Kana} {pair.Second.Kana}",
                    [$"{pair.First.Kana} {pair.Second.Kana}"],
                    Furigana: false
                )
            );
        }

        return new Content("", people, lines);
    }

    [GeneratedRegex(@"^([0-9]+[.)\s]|[・●○*-])\s*")]
    private static partial Regex Bullet();

    [GeneratedRegex(
        @"^([一-龯々]{1,4} [一-龯々ぁ-ヶ]{1,4}|[ぁ-ヶー]{2,7} [ぁ-ヶー]{2,7})$|^[一-龯々ぁ-ヶ ]{2,10}\([ぁ-ヶー ]{3,}\)$"
    )]
    private static partial Regex NameLine();

    [GeneratedRegex(@"([一-龯々]{1,6}(?: [一-龯々]{1,4})?)\(([ぁ-ヶー ]{1,30})\)(?=(さん|様|氏|ちゃん|くん)?)")]
    private static partial Regex Ruby();

    private sealed record Content(string Title, IEnumerable<Person> People, IEnumerable<string> Lines);
}
