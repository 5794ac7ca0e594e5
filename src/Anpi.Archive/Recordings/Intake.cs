using System.Security.Cryptography;
using Anpi.Audio;
using Anpi.Files;

namespace Anpi.Archive;

/// <summary>
/// Turns users' files into recordings. Each is written under <c>incoming/</c> and renamed into place when it is
/// whole, so a bad file or a kill leaves nothing behind, and the same content is never stored twice.
/// </summary>
public sealed class Intake(DataFolder data)
{
    public const int MaxWholeSeconds = 600;

    private const int Left = 0;
    private const int Right = 1;

    // This follows the file's hash in the content of a right side that is stored apart.
    private const string RightSuffix = "-right";

    private readonly Dictionary<string, Recording> _byContent = [];
    private readonly HashSet<long> _seen = [];

    /// <summary>What sound is called in answers; null for its file's name.</summary>
    public string? Source { get; init; }

    /// <inheritdoc cref="Origin.Station"/>
    public string? Station { get; init; }

    /// <summary>Of a file with a programme on each side this gives the left, and stores the right as well.</summary>
    /// <param name="progress">Told the seconds stored so far.</param>
    /// <param name="omitted">Told of each part of the file that could not be read.</param>
    public (Recording Recording, bool IsNew) AddAudio(
        string path,
        bool whole,
        Action<double> progress,
        Action<string>? omitted = null
    )
    {
        RecordingKind kind = whole ? RecordingKind.Whole : RecordingKind.File;
        var origin = new Origin(kind, Source ?? Path.GetFileName(path), ContentHash(path)) { Station = Station };
        return Add(origin, staged =>
        {
            SoundReport report = StoreAudio(path, staged, origin, channel: null, progress);
            if (report.HasTwoProgrammes)
            {
                report = StoreSides(path, staged, origin, progress);
            }

            foreach (string omission in report.Omissions)
            {
                omitted?.Invoke(omission);
            }
        });
    }

    /// <summary>The second programme of the file that a recording was made from, if it had one.</summary>
    public Recording? RightSideOf(Recording recording) =>
        Holder(recording.ReadOrigin()?.Content + RightSuffix, Recording.All(data));

    public (Recording Recording, bool IsNew) AddTranscript(string path)
    {
        var origin = new Origin(RecordingKind.Import, Path.GetFileName(path), ContentHash(path));
        return Add(origin, staged => StoreTranscript(path, staged, origin));
    }

    /// <summary>An empty recording with the next number.</summary>
    public static Recording Begin(DataFolder data)
    {
        using IDisposable numbering = Folder.Lock(data.Recordings);
        Recording recording = Next(Recording.All(data), data);
        Directory.CreateDirectory(recording.Folder);
        Folder.Sync(data.Recordings);
        return recording;
    }

    /// <summary>Removes what killed processes left half written.</summary>
    public static void Sweep(DataFolder data)
    {
        using IDisposable numbering = Folder.Lock(data.Recordings);
        if (!Directory.Exists(data.Incoming))
        {
            return;
        }

        foreach (string folder in Directory.GetDirectories(data.Incoming))
        {
            using IDisposable? abandoned = Folder.TryLock(folder);
            if (abandoned is not null)
            {
                Directory.Delete(folder, recursive: true);
            }
        }
    }

    internal static Recording Next(Recording[] all, DataFolder data) =>
        Recording.Of(data, all.Length == 0 ? 1 : all[^1].Id + 1);

    /// <summary>It stops early when the channels turn out to hold two programmes.</summary>
    private static SoundReport StoreAudio(
        string path,
        Recording staged,
        Origin origin,
        int? channel,
        Action<double> progress
    )
    {
        var report = new SoundReport();
        using var writer = new RecordingWriter(staged, () => origin);
        foreach (float[] block in Leveller.Level(AudioFile.Read(path, report, channel)))
        {
            if (report.HasTwoProgrammes)
            {
                return report;
            }

            writer.Write(block);
            progress((double)writer.Samples / Sound.Rate);
            if (origin.Kind == RecordingKind.Whole && writer.Samples > MaxWholeSeconds * Sound.Rate)
            {
                throw new BadInputException(
                    $"{path}: longer than {MaxWholeSeconds / 60} minutes, the limit for one message; leave out --whole"
                );
            }
        }

        writer.Finish();
        return report;
    }

    private static void StoreTranscript(string path, Recording staged, Origin origin)
    {
        long lines = StoredTranscript.Write(staged.TranscriptPath, origin, TranscriptFile.Read(path));
        if (lines == 0)
        {
            throw new BadInputException($"{path}: the file holds no messages");
        }

        Folder.Sync(staged.Folder);
    }

    private static string ContentHash(string path)
    {
        using FileStream file = InputFile.Open(path);
        if (file.Length == 0)
        {
            throw new BadInputException($"{path}: the file is empty");
        }

        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    /// <summary>The right side is put in place first, so that a file which counts as stored has both.</summary>
    private SoundReport StoreSides(string path, Recording staged, Origin origin, Action<double> progress)
    {
        Origin right = origin with { Content = origin.Content + RightSuffix };
        Add(right, stagedRight => StoreAudio(path, stagedRight, right, Right, progress));
        foreach (string mixedChunk in Directory.GetFiles(staged.Folder))
        {
            File.Delete(mixedChunk);
        }

        return StoreAudio(path, staged, origin, Left, progress);
    }

    private (Recording Recording, bool IsNew) Add(Origin origin, Action<Recording> store)
    {
        string content = origin.Content!;
        if (Holder(content, Recording.All(data)) is { } earlier)
        {
            return (earlier, false);
        }

        using var staged = new StagedFolder(data);
        store(new Recording(0, staged.Path));
        using IDisposable numbering = Folder.Lock(data.Recordings);
        Recording[] all = Recording.All(data);
        if (Holder(content, all) is { } holder)
        {
            return (holder, false);
        }

        Recording recording = Next(all, data);
        Directory.Move(staged.Path, recording.Folder);
        Folder.Sync(data.Recordings);
        return (recording, true);
    }

    /// <summary>The recording that already has this content, if any.</summary>
    private Recording? Holder(string content, Recording[] all)
    {
        foreach (Recording recording in all)
        {
            bool isUnseen = _seen.Add(recording.Id);
            if (isUnseen && recording.ReadOrigin()?.Content is { } known && !Arrival.IsPartial(recording))
            {
                _byContent[known] = recording;
            }
        }

        Recording? holder = _byContent.GetValueOrDefault(content);
        return holder is not null && Directory.Exists(holder.Folder) ? holder : null;
    }
}
