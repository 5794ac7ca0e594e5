using System.CommandLine;
using Anpi.Archive;
using Anpi.Files;
using Anpi.Manuscripts;

namespace Anpi.Commands;

internal static class ManuscriptCommand
{
    private static readonly Argument<string[]> Files = new("FILE")
    {
        Description = "Text, CSV or an Excel workbook; or a folder of them",
        Arity = ArgumentArity.OneOrMore,
    };
    private static readonly Argument<string> Old = new("MANUSCRIPT")
    {
        Description = "Its number or its file's name, as 'manuscript list' shows them",
    };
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
        var remove = new Command("remove", "Remove a manuscript") { Old };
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

    private static ManuscriptShelf Open(ParseResult arguments) =>
        new(DataFolder.Open(arguments.GetValue(Options.Data)!).Manuscripts);

    private static string Summary(Manuscript manuscript) =>
        $"{manuscript.Name}: {Terminal.Count(manuscript.People.Length, "name")}"
        + (
            manuscript.People.Count(person => !person.Furigana && person.Readings.Length > 0) is > 0 and int guessed
                ? $", {guessed} read by the dictionary"
                : ""
        )
        + (
            manuscript.People.Count(person => person.Readings.Length == 0) is > 0 and int unread
                ? $", {unread} that cannot be read without furigana"
                : ""
        )
        + $", {Terminal.Count(manuscript.Lines.Length, "line")} of text";

    private static int Add(ParseResult arguments)
    {
        (ManuscriptShelf shelf, int status) = (Open(arguments), Exit.Done);
        foreach (
            string path in arguments
                .GetValue(Files)!
                .SelectMany(given =>
                    Directory.Exists(given)
                        ? ManuscriptFolder.FilesIn(given).Select(file => Path.Combine(given, file.Name))
                        : [given]
                )
        )
        {
            try
            {
                (Manuscript stored, Manuscript[] replaced) = shelf.Add(ManuscriptFile.Read(path));
                Terminal.Line(
                    $"Manuscript {stored.Id}, {Summary(stored)}{string.Concat(replaced.Select(old => $"; it replaces {old.Id}, {old.Name}"))}"
                );
            }
            catch (BadInputException error)
            {
                status = Exit.Report(error);
            }
        }

        return status;
    }

    private static void List(ParseResult arguments)
    {
        (Manuscript[] all, bool json) = (Open(arguments).All(), arguments.GetValue(Options.Json));
        foreach (Manuscript manuscript in all)
        {
            if (json)
            {
                Terminal.Json(
                    new()
                    {
                        ["id"] = manuscript.Id,
                        ["name"] = manuscript.Name,
                        ["names"] = manuscript.People.Length,
                        ["lines"] = manuscript.Lines.Length,
                    }
                );
                continue;
            }

            Terminal.Line($"{manuscript.Id, 3}  {Summary(manuscript)}");
            Array.ForEach(arguments.GetValue(Names) ? manuscript.People : [], person =>
                Terminal.Line($"       {person.Written}  {string.Join(", ", person.Readings)}")
            );
        }

        if (all.Length == 0 && !json)
        {
            Terminal.Line("There is no manuscript.");
        }
    }

    private static void Remove(ParseResult arguments)
    {
        (ManuscriptShelf shelf, string wanted) = (
            Open(arguments),
            PlainText.Of(Path.GetFileName(arguments.GetValue(Old)!))
        );
        Manuscript[] named =
        [
            .. shelf.All().Where(manuscript => wanted == $"{manuscript.Id}" || wanted == PlainText.Of(manuscript.Name)),
        ];
        shelf.Remove(
            named.Length > 0
                ? named
                : throw new BadInputException(
                    $"there is no manuscript '{arguments.GetValue(Old)}'; 'anpi manuscript list' shows them"
                )
        );
        Array.ForEach(named, manuscript => Terminal.Line($"Removed manuscript {manuscript.Id}, {manuscript.Name}"));
    }
}
