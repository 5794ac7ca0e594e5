using Anpi.Files;
using Anpi.Index;
using Anpi.Recognition;

namespace Anpi.Archive;

/// <summary>Brings the database up to date with the recordings. Several processes may do so at once; each recording has a lock.</summary>
public sealed class Indexer(DataFolder data, Database database, AcousticModel model)
{
    private const int ImportBatchLines = 2000;

    private readonly SegmentWriter _segments = new(data, database);
    private readonly Airings _airings = new(data, database);

    /// <summary>Told, as a growing recording is followed, how long no news has been read in it.</summary>
    public Action<Lull>? Heard { get; init; }

    internal NewestFirst Order { get; init; } = NewestFirst.Default;

    /// <summary>Names every model that the stored messages depend on. When one changes, they are made again from the sound.</summary>
    internal static string ModelsOf(AcousticModel model) =>
        $"{model.Identity} {ProgrammeModel.Default.Identity} {NameModel.Default.Identity} {ErrorModels.Identity}";

    /// <summary>Loads the models now, for a caller that has to wait for its first recording anyway.</summary>
    public void Preload()
    {
        model.Preload();
        _ = ModelsOf(model);
        _ = WordModel.Default;
        _ = ErrorModels.Default;
    }

    /// <summary>The recordings that have work left: unrecognised ones first, then an earlier model's, each newest first.</summary>
    public Recording[] Pending()
    {
        Dictionary<long, Progress> known = Progress.All(database);
        bool HasWorkLeft(Recording recording) => !IsDone(known.GetValueOrDefault(recording.Id));
        bool WasRecognisedBefore(Recording recording) =>
            known.GetValueOrDefault(recording.Id) is { WasRecognised: true };

        return [.. Recording.All(data).Reverse().Where(HasWorkLeft).OrderBy(WasRecognisedBefore)];
    }

    /// <summary>Whether a recording after one number, and up to another, has work left.</summary>
    public bool HasWorkBetween(long afterId, long throughId) =>
        throughId > afterId
        && Array.Exists(Pending(), recording => recording.Id > afterId && recording.Id <= throughId);

    /// <summary>Indexes one recording a step at a time, so that the caller can show progress, do other work, or stop.</summary>
    /// <param name="wait">Whether to wait for another process that is indexing it, or to leave it to that one.</param>
    /// <param name="isGrowing">True while the recording is still being written.</param>
    /// <returns>After each step the place reached in seconds, or null when it waits for more sound.</returns>
    public IEnumerable<double?> Steps(Recording recording, bool wait, Func<bool>? isGrowing = null)
    {
        using IDisposable? held = Lock(recording, wait);
        if (held is null)
        {
            yield break;
        }

        Progress progress = Progress.Of(database, recording.Id) ?? Register(recording);
        if (IsDone(progress))
        {
            yield break;
        }

        using var sound = new RecordingIndexing(database, model, recording, Order, Heard);
        IEnumerable<double?> steps =
            progress.Kind == RecordingKind.Import ? ImportSteps(recording, progress) : sound.Steps(isGrowing);
        foreach (double? step in steps)
        {
            _airings.NoteIfChanged(recording.Id);
            yield return step;
        }

        _airings.NoteIfChanged(recording.Id);
        if (Progress.Of(database, recording.Id)?.StaleThrough > 0)
        {
            _segments.DropDead();
        }
    }

    /// <summary>Puts every message into a suffix array and notes every recording's times, as at the end of a command.</summary>
    public void Seal()
    {
        _segments.Maintain(wholeTail: true);
        _airings.NoteAll();
    }

    private static IDisposable? Lock(Recording recording, bool wait)
    {
        try
        {
            return wait ? Folder.Lock(recording.Folder) : Folder.TryLock(recording.Folder);
        }
        catch (DirectoryNotFoundException)
        {
            return null;
        }
    }

    private bool IsDone(Progress? progress) =>
        progress is { Complete: true, Gaps: [] }
        && (progress.Kind == RecordingKind.Import || progress.Model == ModelsOf(model));

    /// <summary>A recording with no readable header was cut off by a power failure as it began, which only happens to radio.</summary>
    private Progress Register(Recording recording)
    {
        long firstChunk = recording.Chunks().FirstOrDefault();
        // Opening throws when the card fails to read, which must not be taken for a missing header.
        recording.OpenChunk(firstChunk)?.Dispose();
        Origin origin = recording.ReadOrigin() ?? new Origin(RecordingKind.Radio, Path.GetFileName(recording.Folder));
        long startMs = firstChunk * Recording.ChunkMs;
        string identity = origin.Kind == RecordingKind.Import ? "" : ModelsOf(model);
        var progress = new Progress(recording.Id, origin.Kind, origin.Source, identity)
        {
            StartMs = startMs,
            EndMs = startMs,
            Station = origin.Station,
            AbsentMs = recording.AbsentMs(),
        };
        progress.Save(database);
        return progress;
    }

    private IEnumerable<double?> ImportSteps(Recording recording, Progress progress)
    {
        var messages = new Messages(database);
        IEnumerable<ImportedLine> unread = StoredTranscript.Read(recording.TranscriptPath).Skip((int)progress.Position);
        long unsealed = 0;
        foreach (ImportedLine[] lines in unread.Chunk(ImportBatchLines))
        {
            progress = progress with
            {
                Position = progress.Position + lines.Length,
                EndMs = progress.EndMs + lines.Sum(line => line.DurationMs),
            };
            database.Write(() =>
            {
                foreach (ImportedLine line in lines)
                {
                    messages.Add(recording.Id, line);
                }

                progress.Save(database);
            });

            // The tail is sealed just short of a full segment, so that a large import is sorted once and never merged.
            long bytes = lines.Sum(line => (long)line.Phones.Length + Transcript.BytesPerDocument);
            unsealed += bytes;
            long roomForNextBatch = bytes * 11 / 10;
            if (unsealed + roomForNextBatch > SegmentWriter.MaxBytes)
            {
                Seal();
                unsealed = 0;
            }

            yield return progress.EndMs / 1000.0;
        }

        Progress finished = progress with { Complete = true };
        finished.Save(database);
    }
}
