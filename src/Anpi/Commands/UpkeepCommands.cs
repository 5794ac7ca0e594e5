using System.CommandLine;
using System.Text;
using Anpi.Archive;
using Anpi.Files;

namespace Anpi.Commands;

internal static class UpkeepCommands
{
    private static readonly Option<bool> Yes = new("--yes") { Description = "Do not ask first" };

    public static Command Rebuild()
    {
        var command = new Command(
            "rebuild",
            "Make the database anew from the recordings. Watched names, manuscripts and imports are kept"
        )
        {
            Options.Data,
        };
        command.SetAction(RunRebuild);
        return command;
    }

    public static Command Wipe()
    {
        var command = new Command(
            "wipe",
            "Erase every recording, message, manuscript and watched name, after a confirmation"
        )
        {
            Options.Data,
            Yes,
        };
        command.SetAction(RunWipe);
        return command;
    }

    private static void RunRebuild(ParseResult arguments)
    {
        var data = DataFolder.Open(arguments.GetValue(Options.Data)!);
        using (IDisposable? claim = data.TryClaim())
        {
            if (claim is null)
            {
                Folder.ReplaceFile(data.RebuildRequest, []);
                Terminal.Line(
                    "The running service is rebuilding the database, newest recordings first, and goes on recording. "
                        + "'anpi status' shows the backlog."
                );
                return;
            }

            Database.SetAside(data.Database, IsDamaged(data));
        }

        using var archive = new OpenArchive(arguments);
        var indexer = new Indexer(archive.Data, archive.Database, archive.Model);
        Recording[] pending = [.. indexer.Pending().OrderBy(recording => recording.Id)];
        foreach ((int done, Recording recording) in pending.Index())
        {
            IngestCommands.Index(indexer, recording, $"Recording {done + 1} of {pending.Length}", wait: false);
        }

        indexer.Seal();
        string messages = Terminal.Count(archive.Messages.Count(), "message");
        string recordings = Terminal.Count(pending.Length, "recording");
        Terminal.Line($"Rebuilt {messages} from {recordings}.");
    }

    private static bool IsDamaged(DataFolder data)
    {
        try
        {
            using var database = new Database(data.Database);
            database.Check();
            return false;
        }
        catch (Exception error) when (DamagedDatabaseException.Is(error))
        {
            return true;
        }
    }

    private static int RunWipe(ParseResult arguments)
    {
        var data = DataFolder.Open(arguments.GetValue(Options.Data)!);
        using IDisposable? claim = data.TryClaim();
        if (claim is null)
        {
            throw new IOException(
                $"the service is recording to {data.Root}; stop it first (systemctl stop anpi). Nothing was erased"
            );
        }

        if (!arguments.GetValue(Yes))
        {
            RequireConfirmation(data);
        }

        data.Wipe();
        Terminal.Line("Everything was erased.");
        return Exit.Done;
    }

    private static void RequireConfirmation(DataFolder data)
    {
        string recordings = Terminal.Count(Recording.All(data).Length, "recording");
        string folder = Terminal.Safe(data.Root);
        Console.Error.Write(
            $"This erases {recordings} and every manuscript and watched name in {folder} for good. Type yes to go on: "
        );
        string? reply = Console.ReadLine()?.Normalize(NormalizationForm.FormKC).Trim();
        if (!string.Equals(reply, "yes", StringComparison.OrdinalIgnoreCase))
        {
            throw new BadInputException("not confirmed, so nothing was erased (--yes confirms without asking)");
        }
    }
}
