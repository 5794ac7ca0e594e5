using System.CommandLine;
using System.Text.Json.Nodes;
using Anpi.Archive;
using Anpi.Device;
using Anpi.Files;
using Anpi.Search;

namespace Anpi.Commands;

internal static class ShareCommand
{
    private const int MaxRefusalsShown = 20;

    private static readonly Argument<string> StickFolder = new("FOLDER")
    {
        Description = "Where the stick is mounted, or any folder that stands for one",
    };

    public static Command Create()
    {
        var command = new Command("share", "Exchange broadcasts with a USB stick, under the config's [share] key")
        {
            Options.Data,
            Options.Config,
            Options.Json,
            StickFolder,
        };
        command.SetAction(Run);
        return command;
    }

    /// <summary>For the image's script, which must not read the config itself. It fails when there is no key.</summary>
    public static Command IsOn()
    {
        var command = new Command("share-is-on") { Options.Config };
        command.Hidden = true;
        command.SetAction(arguments =>
        {
            KeyIn(SettingsIn(arguments));
            return Exit.Done;
        });
        return command;
    }

    private static Settings SettingsIn(ParseResult arguments) =>
        ConfigFile.Read(arguments.GetValue(Options.Config) ?? ConfigFile.DefaultPath);

    private static int Run(ParseResult arguments)
    {
        Settings settings = SettingsIn(arguments);
        string key = KeyIn(settings);
        string folder = FolderIn(arguments);
        using var archive = new OpenArchive(arguments, onlyReads: true);
        var exchange = new Exchange(archive.Data, archive.Database, archive.Model)
        {
            MaxBytes = settings.MaxBytes,
            Moved = report => Terminal.Progress($"{report.Taken.Pieces} taken, {report.Sent.Pieces} sent"),
        };

        int status = Exit.Done;
        try
        {
            exchange.Run(folder, key);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // What came before the stick was pulled is still made searchable, and reported.
            Terminal.EndProgress();
            status = Exit.Report(error);
        }

        MakeSearchable(archive);
        Show(exchange.Report, arguments.GetValue(Options.Json));
        return status == Exit.Done && exchange.Report.Refused.Count > 0 ? Exit.BadInput : status;
    }

    private static string KeyIn(Settings settings)
    {
        foreach (string problem in settings.Problems)
        {
            Terminal.Log($"anpi: {problem}");
        }

        return settings.ShareKey
            ?? throw new BadInputException("sharing is off: the config has no [share] key of 8 characters or more");
    }

    /// <summary>A stick that is not mounted must not be stood in for by a new folder on the card.</summary>
    private static string FolderIn(ParseResult arguments)
    {
        string folder = arguments.GetValue(StickFolder)!;
        if (!Directory.Exists(folder))
        {
            throw new BadInputException($"'{folder}' is not a folder; is the stick mounted there?");
        }

        return Path.GetFullPath(folder);
    }

    /// <summary>Recognising may take hours, so it is left to the service when one runs.</summary>
    private static void MakeSearchable(OpenArchive archive)
    {
        if (Card.Of(archive.Data.Root).Refusal(archive.Data.Root) is not null || archive.Database.IsOutdated)
        {
            return;
        }

        var indexer = new Indexer(archive.Data, archive.Database, archive.Model);
        Recording[] unheard = Array.FindAll(indexer.Pending(), recording => recording.HasArrived);
        if (unheard.Length > 0 && !IsServed(archive.Data))
        {
            foreach (Recording recording in unheard)
            {
                IngestCommands.Index(indexer, recording, $"Recording {recording.Id}", wait: false);
            }
        }

        indexer.Seal();
    }

    private static bool IsServed(DataFolder data)
    {
        using IDisposable? claim = data.TryClaim();
        return claim is null;
    }

    private static void Show(ShareReport report, bool asJson)
    {
        Terminal.EndProgress();
        foreach ((string path, string reason) in report.Refused.Take(MaxRefusalsShown))
        {
            Terminal.Log($"anpi: refused {path}: {reason}");
        }

        if (asJson)
        {
            Terminal.Json(ToJson(report));
            return;
        }

        Terminal.Line($"Took {Describe(report.Taken)}.");
        Terminal.Line($"Sent {Describe(report.Sent)}.");
        IEnumerable<(int Count, string Words)> notes =
        [
            (report.Repaired, "Wrote again {0} that had been damaged."),
            (report.RemovedFromStick, "Removed {0} of older sound from the stick."),
            (report.RemovedFromCard, "Removed {0} of older sound from the card."),
            .. Enum.GetValues<Skip>().Select(reason => (report.Skipped(reason), $"Skipped {{0}}: {Describe(reason)}.")),
        ];
        foreach ((int count, string words) in notes.Where(note => note.Count > 0))
        {
            Terminal.Line(words.Replace("{0}", Terminal.Count(count, "piece"), StringComparison.Ordinal));
        }

        Terminal.Line(
            $"Refused {(report.Refused.Count == 0 ? "nothing" : Terminal.Count(report.Refused.Count, "item"))}."
        );
    }

    private static string Describe(Tally tally) =>
        $"{Terminal.Count(tally.Pieces, "piece")} ({Terminal.Clock(tally.Ms / 1000.0)} of sound)";

    private static string Describe(Skip reason) =>
        reason switch
        {
            Skip.AlreadyHere => "already on the card",
            Skip.AlreadyOnStick => "already on the stick",
            Skip.Expired => "this box has had them, and has removed them to make room",
            Skip.NoRoomOnCard => "no room on the card",
            Skip.NoRoomOnStick => "the stick is full",
            Skip.Postponed => "left for the next exchange",
            _ => "no sound could be read from the card",
        };

    private static JsonObject ToJson(ShareReport report)
    {
        static JsonObject OfTally(Tally tally) => new() { ["pieces"] = tally.Pieces, ["seconds"] = tally.Ms / 1000.0 };

        var skipped = new JsonObject();
        foreach (Skip reason in Enum.GetValues<Skip>())
        {
            skipped[AnswerJson.Name(reason)] = report.Skipped(reason);
        }

        IEnumerable<JsonObject> refused = report.Refused.Select(item => new JsonObject
        {
            ["path"] = item.Key,
            ["reason"] = item.Value,
        });
        return new JsonObject
        {
            ["taken"] = OfTally(report.Taken),
            ["sent"] = OfTally(report.Sent),
            ["repaired"] = report.Repaired,
            ["removed_from_stick"] = report.RemovedFromStick,
            ["removed_from_card"] = report.RemovedFromCard,
            ["skipped"] = skipped,
            ["refused"] = new JsonArray([.. refused]),
        };
    }
}
