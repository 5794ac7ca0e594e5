using System.CommandLine;
using System.Diagnostics;
using Anpi.Files;
using Anpi.Search;

namespace Anpi.Commands;

internal static class SearchCommand
{
    private static readonly Option<string> Batch = new("--batch")
    {
        Description =
            "Many questions, a line each: id, 'text' and a name, or id, 'audio' and a path, with tabs between",
        HelpName = "FILE.tsv",
    };
    private static readonly Option<int> Top = new("--top")
    {
        Description = "How many messages to list",
        HelpName = "N",
        DefaultValueFactory = _ => 5,
    };
    private static readonly Option<bool> Exhaustive = new("--exhaustive")
    {
        Description = "Scan everything instead of using the index",
    };
    private static readonly Option<int> Memory = new("--memory-mb")
    {
        Description = "The memory that searching may use",
        HelpName = "N",
        DefaultValueFactory = _ => SearchLimits.DefaultMegabytes,
    };
    private static readonly Option<int> TimeLimit = new("--time-limit-ms")
    {
        Description = "Cut a search short after this long",
        HelpName = "N",
        DefaultValueFactory = _ => SearchLimits.DefaultMilliseconds,
    };
    private static readonly Option<bool> Explain = new("--explain")
    {
        Description = "Show what was heard, how it was understood, and why the first hit won",
    };
    private static readonly Option<string> Draw = new("--draw")
    {
        Description = "With --audio, draw the pitch contour and its tree",
        HelpName = "OUT.svg",
    };

    public static Command Create()
    {
        var command = new Command("search", "Find the messages about a person")
        {
            Options.Data,
            Options.Text,
            Options.Audio,
            Batch,
            Top,
            Exhaustive,
            Memory,
            TimeLimit,
            Explain,
            Draw,
            Options.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult arguments)
    {
        Options.RequireOne(
            "--text, --audio and --batch",
            arguments.GetValue(Options.Text),
            arguments.GetValue(Options.Audio),
            arguments.GetValue(Batch)
        );
        if (arguments.GetValue(Draw) is not null && arguments.GetValue(Options.Audio) is null)
        {
            throw new BadInputException("--draw needs --audio");
        }

        int Within(Option<int> option, int least, int most) =>
            arguments.GetValue(option) is var value && value >= least && value <= most
                ? value
                : throw new BadInputException($"{option.Name} must be from {least} to {most}, not {value}");
        Within(Top, 1, Searcher.MaxHits);
        var limits = new SearchLimits(
            Within(Memory, SearchLimits.LeastMegabytes, SearchLimits.MostMegabytes),
            Within(TimeLimit, 0, int.MaxValue)
        );
        using var archive = new OpenArchive(arguments) { Limits = limits };
        if (arguments.GetValue(Batch) is not { } batch)
        {
            Ask(arguments, archive, id: null, () => Options.QuestionIn(arguments, archive)!);
            return Exit.Done;
        }

        int status = Exit.Done;
        foreach ((int line, string[] fields) in TabSeparated.Rows(batch, "id", "input", "kind", "type"))
        {
            try
            {
                Ask(arguments, archive, fields[0], () => Parse(fields, batch, archive));
            }
            catch (BadInputException error)
            {
                status = Exit.Report(new BadInputException($"{batch}, line {line}: {error.Message}"));
            }
        }

        return status;
    }

    private static Question Parse(string[] fields, string batch, OpenArchive archive) =>
        (
            fields.Length,
            fields.ElementAtOrDefault(1)?.Normalize(System.Text.NormalizationForm.FormKC).ToUpperInvariant()
        ) switch
        {
            (3, "TEXT") => Question.Typed(fields[2]),
            (3, "AUDIO") => archive.Hear(
                File.Exists(fields[2]) ? fields[2] : Path.Combine(Path.GetDirectoryName(batch)!, fields[2])
            ),
            (3, _) => throw new BadInputException($"the second column must be 'text' or 'audio', not '{fields[1]}'"),
            _ => throw new BadInputException(
                $"expected an id, 'text' or 'audio', and a name or path separated by tabs, but found {fields.Length} column(s)"
            ),
        };

    private static void Ask(ParseResult arguments, OpenArchive archive, string? id, Func<Question> read)
    {
        long began = Stopwatch.GetTimestamp();
        Question question = read();
        Answer answer = archive.Search(question, arguments.GetValue(Top), arguments.GetValue(Exhaustive));
        new AnswerReport(id, question, answer, arguments.GetValue(Top), Stopwatch.GetElapsedTime(began))
        {
            Explained = arguments.GetValue(Explain),
        }.Print(arguments.GetValue(Options.Json));
        if (arguments.GetValue(Draw) is { } path)
        {
            File.WriteAllText(
                path,
                question.Request is { Prosody: { } prosody } parse
                    ? Explanation.Drawing(parse, prosody)
                    : throw new BadInputException("there is no speech to draw")
            );
        }
    }
}
