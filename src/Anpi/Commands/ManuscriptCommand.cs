using System.CommandLine;
using System.Text.Json.Nodes;
using Anpi.Archive;
using Anpi.Files;
using Anpi.Manuscripts;

namespace Anpi.Commands;

internal static class ManuscriptCommand
{
    private static readonly Argument<string[]> Files = new("FILE")
    {
        Description = "A workbook, CSV, PDF, Word or HTML file, PFIF or text; or a folder of them",
        Arity = ArgumentArity.OneOrMore,
    };
    private static readonly Argument<string> NumberOrName = new("MANUSCRIPT")
    {
        Description = "Its number or its file's name, as 'manuscript list' shows them",
    };
    private static readonly Argument<string> FileName = new("NAME");
    private static readonly Option<bool> Names = new("--names")
    {
        Description = "Also list each name with its readings",
    };

    public static Command Create()
    {
        var add = new Command("add", "Add lists of names or scripts. A reissued one replaces its predecessor")
        {
            Files,
        };
        var list = new Command("list", "List the manuscripts") { Names, Options.Json };
        var remove = new Command("remove", "Remove a manuscript") { NumberOrName };
        add.SetAction(Add);
        list.SetAction(List);
        remove.SetAction(Remove);
        return new Command("manuscript", "Keep the lists and scripts that help the box to hear names")
        {
            Options.Data,
            add,
            list,
            remove,
        };
    }

    /// <summary>What <see cref="IsolatedReader"/> runs. It has no data folder.</summary>
    public static Command Reader()
    {
        var command = new Command(IsolatedReader.Command, "Read one file from standard input") { FileName };
        command.Hidden = true;
        command.SetAction(Parse);
        return command;
    }

    private static void Parse(ParseResult arguments)
    {
        using Stream input = Console.OpenStandardInput();
        using Stream output = Console.OpenStandardOutput();
        IsolatedReader.Serve(arguments.GetValue(FileName)!, input, output);
    }

    private static ManuscriptShelf Open(ParseResult arguments) =>
        new(DataFolder.Open(arguments.GetValue(Options.Data)!).Manuscripts);

    private static string Summary(Manuscript manuscript)
    {
        List<string> parts = [Terminal.Count(manuscript.People.Length, "name")];
        int guessed = manuscript.People.Count(person => !person.Furigana && person.Readings.Length > 0);
        if (guessed > 0)
        {
            parts.Add($"{guessed} read by the dictionary");
        }

        int unread = manuscript.People.Count(person => person.Readings.Length == 0);
        if (unread > 0)
        {
            parts.Add($"{unread} that cannot be read without furigana");
        }

        parts.Add($"{Terminal.Count(manuscript.Lines.Length, "line")} of text");
        if (manuscript.Omissions is { Count: > 0 } omissions)
        {
            parts.Add($"{Terminal.Count(omissions.Count, "row")} not understood");
        }

        return $"{manuscript.Name}: {string.Join(", ", parts)}";
    }

    private static void PrintOmissions(Manuscript manuscript)
    {
        Omissions omissions = manuscript.Omissions ?? Omissions.None;
        foreach (SkippedRow row in omissions.Rows)
        {
            string text = row.Text == "" ? "no text where a name should be" : row.Text;
            Terminal.Line($"     Not understood: {row.Position}: {text}");
        }

        if (omissions.Count > omissions.Rows.Length)
        {
            Terminal.Line($"     Not understood: {omissions.Count - omissions.Rows.Length:N0} more");
        }

        if (omissions.PassedOver.Length > 0)
        {
            Terminal.Line($"     Columns, fields and sheets passed over: {string.Join(", ", omissions.PassedOver)}");
        }
    }

    private static int Add(ParseResult arguments)
    {
        ManuscriptShelf shelf = Open(arguments);
        IEnumerable<string> paths = arguments.GetValue(Files)!.SelectMany(FilesAt);
        int status = Exit.Done;
        foreach (string path in paths)
        {
            try
            {
                Manuscript read = IsolatedReader.Default.Read(path, Path.GetFileName(path), CancellationToken.None);
                (Manuscript stored, Manuscript[] replaced) = shelf.Add(read);
                string replacements = string.Concat(replaced.Select(old => $"; it replaces {old.Id}, {old.Name}"));
                Terminal.Line($"Manuscript {stored.Id}, {Summary(stored)}{replacements}");
                PrintOmissions(stored);
            }
            catch (BadInputException error)
            {
                status = Exit.Report(error);
            }
        }

        return status;
    }

    private static IEnumerable<string> FilesAt(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        return ManuscriptFolder.FilesIn(path).Select(file => Path.Combine(path, file.Name));
    }

    private static void List(ParseResult arguments)
    {
        Manuscript[] all = Open(arguments).All();
        bool json = arguments.GetValue(Options.Json);
        foreach (Manuscript manuscript in all)
        {
            if (json)
            {
                Terminal.Json(ToJson(manuscript, withNames: arguments.GetValue(Names)));
            }
            else
            {
                Print(manuscript, withNames: arguments.GetValue(Names));
            }
        }

        if (all.Length == 0 && !json)
        {
            Terminal.Line("There is no manuscript.");
        }
    }

    private static JsonObject ToJson(Manuscript manuscript, bool withNames)
    {
        Omissions omissions = manuscript.Omissions ?? Omissions.None;
        var json = new JsonObject
        {
            ["id"] = manuscript.Id,
            ["name"] = manuscript.Name,
            ["names"] = manuscript.People.Length,
            ["lines"] = manuscript.Lines.Length,
            ["not_understood"] = omissions.Count,
            ["rows_not_understood"] = new JsonArray([.. omissions.Rows.Select(ToJson)]),
            ["passed_over"] = ToJson(omissions.PassedOver),
        };
        if (withNames)
        {
            json["people"] = new JsonArray([.. manuscript.People.Select(ToJson)]);
        }

        return json;
    }

    private static JsonObject ToJson(Person person) =>
        new() { ["name"] = person.Written, ["readings"] = ToJson(person.Readings) };

    private static JsonObject ToJson(SkippedRow row) =>
        new()
        {
            ["sheet"] = row.Position.Sheet,
            ["page"] = row.Position.Page,
            ["row"] = row.Position.Row,
            ["text"] = row.Text,
        };

    private static JsonArray ToJson(string[] texts) => new([.. texts.Select(text => JsonValue.Create(text))]);

    private static void Print(Manuscript manuscript, bool withNames)
    {
        Terminal.Line($"{manuscript.Id, 3}  {Summary(manuscript)}");
        PrintOmissions(manuscript);
        if (!withNames)
        {
            return;
        }

        foreach (Person person in manuscript.People)
        {
            Terminal.Line($"       {person.Written}  {string.Join(", ", person.Readings)}");
        }
    }

    private static void Remove(ParseResult arguments)
    {
        ManuscriptShelf shelf = Open(arguments);
        string given = arguments.GetValue(NumberOrName)!;
        string wanted = PlainText.Of(Path.GetFileName(given));
        bool IsWanted(Manuscript manuscript) => wanted == $"{manuscript.Id}" || wanted == PlainText.Of(manuscript.Name);

        Manuscript[] named = [.. shelf.All().Where(IsWanted)];
        if (named.Length == 0)
        {
            throw new BadInputException($"there is no manuscript '{given}'; 'anpi manuscript list' shows them");
        }

        shelf.Remove(named);
        foreach (Manuscript manuscript in named)
        {
            Terminal.Line($"Removed manuscript {manuscript.Id}, {manuscript.Name}");
        }
    }
}
