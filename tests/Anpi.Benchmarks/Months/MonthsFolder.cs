using System.Runtime.InteropServices;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Index;

namespace Anpi.Benchmarks;

/// <summary>Makes a data folder of many hours of radio from one real chunk: hard links to it, and copies of its messages.</summary>
internal static partial class MonthsFolder
{
    private const int ChunksPerHour = 3600 / Recording.ChunkSeconds;
    private const int ChunksPerRecording = 6 * ChunksPerHour;

    /// <param name="hours">Rounded up to whole recordings.</param>
    public static void Make(DataFolder data, int hours)
    {
        int recordings = (hours * ChunksPerHour + ChunksPerRecording - 1) / ChunksPerRecording;
        using var database = new Database(data.Database);
        Recording first = RecordOneChunk(data);
        _ = new Indexer(data, database, Sample.Model).Steps(first, wait: true).Count();

        for (int id = 1; id <= recordings; id++)
        {
            LinkChunks(first, Recording.Of(data, id), ChunksPerRecording);
        }

        CopyMessages(database, recordings);
        CopySegments(data, database);
    }

    /// <summary>Puts all the chunks into the first recording, as a release that never rolled over would have left them.</summary>
    public static void JoinRecordings(DataFolder data)
    {
        Recording[] all = Recording.All(data);
        foreach (Recording later in all[1..])
        {
            Directory.Delete(later.Folder, recursive: true);
        }

        LinkChunks(all[0], all[0], all.Length * ChunksPerRecording);
    }

    /// <summary>Messages one after another, with no talk or music. The sample's fourth is kept back, to be the new one.</summary>
    private static Recording RecordOneChunk(DataFolder data)
    {
        float[] round = [.. Sample.Message(0), .. Sample.Message(1), .. Sample.Message(2), .. Sample.Message(4)];
        float[] sound = Sound.Join(Enumerable.Repeat(round, Recording.ChunkSamples / round.Length));
        Array.Resize(ref sound, Recording.ChunkSamples);

        Recording recording = Intake.Begin(data);
        using var writer = new RecordingWriter(recording, () => new Origin(RecordingKind.Radio, "radio"));
        writer.Write(sound);
        writer.Finish();
        return recording;
    }

    private static void LinkChunks(Recording from, Recording to, int count)
    {
        Directory.CreateDirectory(to.Folder);
        foreach (string path in Enumerable.Range(0, count).Select(chunk => to.ChunkPath(chunk)))
        {
            if (!File.Exists(path) && Link(from.ChunkPath(0), path) != 0)
            {
                throw new IOException($"{path}: {Marshal.GetLastPInvokeErrorMessage()}");
            }
        }
    }

    private static void CopyMessages(Database database, int recordings)
    {
        const string Copy = """
            INSERT INTO messages (recording, start_ms, end_ms, phones, word_phones, posteriors, part, opening, name_marks, names)
            SELECT $1, start_ms + $2, end_ms + $2, phones, word_phones, posteriors, part, opening, name_marks, names
            FROM messages WHERE id <= $3 ORDER BY id
            """;
        database.Execute("PRAGMA journal_mode = OFF");
        database.Execute("PRAGMA synchronous = OFF");
        var messages = new Messages(database);
        long inChunk = messages.LastId();
        for (long chunk = 1; chunk < ChunksPerRecording; chunk++)
        {
            database.Execute(Copy, 1, chunk * Recording.ChunkMs, inChunk);
        }

        long inRecording = messages.LastId();
        Progress whole = Progress.Of(database, 1)! with { EndMs = ChunksPerRecording * Recording.ChunkMs };
        whole.Save(database);
        for (long id = 2; id <= recordings; id++)
        {
            (whole with { Id = id }).Save(database);
            database.Execute(Copy, id, 0, inRecording);
        }

        database.Execute("PRAGMA journal_mode = WAL");
    }

    /// <summary>Segments of whole recordings have the same pages, so one is sorted and written many times.</summary>
    private static void CopySegments(DataFolder data, Database database)
    {
        var messages = new Messages(database);
        long inRecording = messages.CountIn(1);
        int recordingBytes = TextOf(database, inRecording).Text.Bytes;
        long lastId = messages.LastId();
        long inSegment = Math.Min(lastId, SegmentWriter.MaxBytes / recordingBytes * inRecording);
        MessageText text = TextOf(database, inSegment);
        List<byte[]> pages = [];
        SegmentShape shape = Segment.Build(text.Text, text.Names, IndexedText.Morae, pages.Add);

        Directory.CreateDirectory(data.Index);
        for (long id = 1; id * inSegment <= lastId; id++)
        {
            SegmentFile.Write(data, id, write =>
            {
                pages.ForEach(write);
                return shape;
            });
            var ids = new IdRange((id - 1) * inSegment + 1, id * inSegment);
            new SegmentRow(id, ids, text.Messages, text.Text.Bytes, text.Documents).Insert(database);
        }

        new SegmentWriter(data, database).Maintain(wholeTail: true);
    }

    private static MessageText TextOf(Database database, long lastId) =>
        MessageText.Read(database, new IdRange(1, lastId), Segment.MaxTextPages, withNames: true)!;

    [LibraryImport("libc", EntryPoint = "link", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string existing, string added);
}
