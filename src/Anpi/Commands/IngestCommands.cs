using System.Collections.Concurrent;
using System.CommandLine;
using Anpi.Archive;
using Anpi.Files;

namespace Anpi.Commands;

internal static class IngestCommands
{
    private delegate (Recording Recording, bool IsNew) Store(Intake intake, string path);

    public static Command Ingest()
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "WAV or Ogg Opus; with ffmpeg also MP3, FLAC, M4A and video",
            Arity = ArgumentArity.OneOrMore,
        };
        var whole = new Option<bool>("--whole")
        {
            Description = $"Make each file one message (at most {Intake.MaxWholeSeconds / 60} minutes)",
        };
        var command = new Command(
            "ingest",
            "Record sound files and split them into messages. The same content is never added twice"
        )
        {
            Options.Data,
            whole,
            files,
        };
        command.SetAction(arguments =>
        {
            Store store = (intake, path) => StoreAudio(intake, path, arguments.GetValue(whole));
            return Run(arguments, arguments.GetValue(files)!, store, isSound: true);
        });
        return command;
    }

    public static Command Import()
    {
        var files = new Argument<string[]>("FILE.tsv")
        {
            Description = "A message a line: source, start, end and space-separated phones, with tabs between",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("import", "Index another recogniser's output") { Options.Data, files };
        command.SetAction(arguments =>
            Run(arguments, arguments.GetValue(files)!, (intake, path) => intake.AddTranscript(path), isSound: false)
        );
        return command;
    }

    /// <summary>Indexes a recording to its end, showing progress.</summary>
    public static void Index(Indexer indexer, Recording recording, string name, bool wait)
    {
        foreach (double? seconds in indexer.Steps(recording, wait))
        {
            Terminal.Progress($"{name}: {Terminal.Clock(seconds ?? 0)} indexed");
        }
    }

    private static (Recording Recording, bool IsNew) StoreAudio(Intake intake, string path, bool whole)
    {
        void ShowProgress(double seconds) => Terminal.Progress($"{path}: {Terminal.Clock(seconds)} recorded");

        void Warn(string omission)
        {
            Terminal.EndProgress();
            Terminal.Log($"anpi: {path}: {omission}");
        }

        return intake.AddAudio(path, whole, ShowProgress, Warn);
    }

    /// <summary>One core stores the next file while the other recognises the last.</summary>
    private static int Run(ParseResult arguments, string[] paths, Store store, bool isSound)
    {
        using var archive = new OpenArchive(arguments);
        Intake.Sweep(archive.Data);
        using var stored = new BlockingCollection<StoredFile>();
        Task<int> storing = Task.Run(() => StoreAll(new Intake(archive.Data), paths, store, stored));
        var indexer = new Indexer(archive.Data, archive.Database, archive.Model);
        if (isSound)
        {
            indexer.Preload();
        }

        foreach (StoredFile file in stored.GetConsumingEnumerable())
        {
            IndexAndReport(archive, indexer, file);
        }

        indexer.Seal();
        Terminal.EndProgress();
        return storing.GetAwaiter().GetResult();
    }

    private static void IndexAndReport(OpenArchive archive, Indexer indexer, StoredFile file)
    {
        long id = file.Recording.Id;
        bool wasIndexed = !file.IsNew && Progress.Of(archive.Database, id) is { Complete: true };
        Index(indexer, file.Recording, file.Path, wait: true);
        if (Progress.Of(archive.Database, id) is not { } progress)
        {
            return;
        }

        if (wasIndexed)
        {
            Terminal.Line($"{file.Path}: already in the archive as {progress.Source}");
            return;
        }

        string messages = Terminal.Count(archive.Messages.CountIn(id), "message");
        Terminal.Line($"{file.Path}: {messages} in {Terminal.Clock(progress.EndMs / 1000.0)}");
    }

    private static int StoreAll(Intake intake, string[] paths, Store store, BlockingCollection<StoredFile> stored)
    {
        int status = Exit.Done;
        try
        {
            foreach (string path in paths)
            {
                try
                {
                    (Recording recording, bool isNew) = store(intake, path);
                    stored.Add(new StoredFile(path, recording, isNew));
                    if (intake.RightSideOf(recording) is { } right)
                    {
                        stored.Add(new StoredFile($"{path} (the other programme, on the right)", right, isNew));
                    }
                }
                catch (BadInputException error)
                {
                    Terminal.EndProgress();
                    status = Exit.Report(error);
                }
            }
        }
        finally
        {
            stored.CompleteAdding();
        }

        return status;
    }

    private sealed record StoredFile(string Path, Recording Recording, bool IsNew);
}
