using System.CommandLine;
using System.Diagnostics;
using System.Text;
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
    private static readonly Option<string> Again = new("--again")
    {
        Description = "With --audio, the same name said once more. The two hearings are joined",
        HelpName = "FILE",
    };

    public static Command Create()
    {
        var command = new Command("search", "Find the messages about a person")
        {
            Options.Data,
            Options.Text,
            Options.Audio,
            Again,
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
        RequireAudioFor(arguments, Draw);
        RequireAudioFor(arguments, Again);
        RequireWithin(arguments, Top, 1, Searcher.MaxHits);
        RequireWithin(arguments, Memory, SearchLimits.LeastMegabytes, SearchLimits.MostMegabytes);
        RequireWithin(arguments, TimeLimit, 0, int.MaxValue);

        var limits = new SearchLimits(arguments.GetValue(Memory), arguments.GetValue(TimeLimit));
        using var archive = new OpenArchive(arguments, onlyReads: true) { Limits = limits };
        if (arguments.GetValue(Batch) is { } batch)
        {
            return AskAll(arguments, archive, batch);
        }

        Ask(arguments, archive, id: null, () => QuestionIn(arguments, archive));
        return Exit.Done;
    }

    private static Question QuestionIn(ParseResult arguments, OpenArchive archive)
    {
        Question question = Options.QuestionIn(arguments, archive)!;
        return arguments.GetValue(Again) is { } again ? question.With(archive.Hear(again)) : question;
    }

    private static void RequireAudioFor(ParseResult arguments, Option<string> option)
    {
        if (arguments.GetValue(option) is not null && arguments.GetValue(Options.Audio) is null)
        {
            throw new BadInputException($"{option.Name} needs --audio");
        }
    }

    private static void RequireWithin(ParseResult arguments, Option<int> option, int least, int most)
    {
        int value = arguments.GetValue(option);
        if (value < least || value > most)
        {
            throw new BadInputException($"{option.Name} must be from {least} to {most}, not {value}");
        }
    }

    private static int AskAll(ParseResult arguments, OpenArchive archive, string batch)
    {
        int status = Exit.Done;
        foreach ((int line, string[] fields) in TabSeparated.Rows(batch, "id", "input", "kind", "type"))
        {
            try
            {
                Ask(arguments, archive, fields[0], () => QuestionInRow(fields, batch, archive));
            }
            catch (BadInputException error)
            {
                status = Exit.Report(new BadInputException($"{batch}, line {line}: {error.Message}"));
            }
        }

        return status;
    }

    private static Question QuestionInRow(string[] fields, string batch, OpenArchive archive)
    {
        if (fields is not [_, string kind, string input])
        {
            throw new BadInputException(
                $"expected an id, 'text' or 'audio', and a name or path separated by tabs, but found {fields.Length} column(s)"
            );
        }

        return kind.Normalize(NormalizationForm.FormKC).ToUpperInvariant() switch
        {
            "TEXT" => archive.Read(input),
            "AUDIO" => archive.Hear(Locate(input, batch)),
            _ => throw new BadInputException($"the second column must be 'text' or 'audio', not '{kind}'"),
        };
    }

    /// <summary>A path in a batch is tried from the current folder first, and then from the batch's own.</summary>
    private static string Locate(string path, string batch) =>
        File.Exists(path) ? path : Path.Combine(Path.GetDirectoryName(batch)!, path);

    private static void Ask(ParseResult arguments, OpenArchive archive, string? id, Func<Question> read)
    {
        int top = arguments.GetValue(Top);
        long began = Stopwatch.GetTimestamp();
        Question question = read();
        Answer answer = archive.Search(question, top, arguments.GetValue(Exhaustive));
        TimeSpan took = Stopwatch.GetElapsedTime(began);

        var report = new AnswerReport(id, question, answer, top, took) { Explained = arguments.GetValue(Explain) };
        report.Print(arguments.GetValue(Options.Json));
        if (arguments.GetValue(Draw) is { } path)
        {
            WriteDrawing(path, question);
        }
    }

    private static void WriteDrawing(string path, Question question)
    {
        if (question.Request is not { Prosody: { } prosody } request)
        {
            throw new BadInputException("there is no speech to draw");
        }

        File.WriteAllText(path, ProsodyDrawing.Svg(request, prosody));
    }
}
