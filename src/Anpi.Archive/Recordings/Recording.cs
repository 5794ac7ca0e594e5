using Anpi.Audio;

namespace Anpi.Archive;

/// <summary>
/// One unbroken stretch of sound as a folder of Ogg Opus chunks, or one imported transcript. This is the truth that
/// the database is derived from. Numbers only grow, and give the order in which recordings came to this box.
/// </summary>
public sealed record Recording(long Id, string Folder)
{
    public const int ChunkSeconds = 300;
    public const int ChunkSamples = ChunkSeconds * Sound.Rate;
    public const int ChunkMs = ChunkSeconds * 1000;

    public string TranscriptPath => Path.Combine(Folder, "transcript.gz");

    internal string ArrivalPath => Path.Combine(Folder, "arrival.json");

    /// <summary>Whether it came from another box.</summary>
    public bool HasArrived => File.Exists(ArrivalPath);

    public static Recording Of(DataFolder data, long id) => new(id, Path.Combine(data.Recordings, $"{id:D8}"));

    /// <summary>Oldest first.</summary>
    public static Recording[] All(DataFolder data) =>
        [.. Numbers(Directory.EnumerateDirectories(data.Recordings)).Select(id => Of(data, id))];

    public string ChunkPath(long chunk) => Path.Combine(Folder, $"{chunk:D6}.opus");

    /// <summary>Whether the chunk with this time is on the card.</summary>
    public bool Holds(long ms) => File.Exists(ChunkPath(ms / ChunkMs));

    public long[] Chunks()
    {
        try
        {
            return Numbers(Directory.EnumerateFiles(Folder, "*.opus"));
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    }

    /// <summary>Null when the chunk is gone, or damaged from its first byte.</summary>
    internal OpenedChunk? OpenChunk(long chunk)
    {
        FileStream? file = null;
        try
        {
            file = new FileStream(
                ChunkPath(chunk),
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                1 << 14
            );
            var opus = new OpusReader(file);
            Origin origin = Origin.Parse(opus.Tags.GetValueOrDefault(Origin.Tag), file.Name);
            var opened = new OpenedChunk(file, opus, HasArrived ? origin.AsArrived() : origin);
            // From here on the caller closes the file.
            file = null;
            return opened;
        }
        catch (Exception error)
            when (error is FileNotFoundException or DirectoryNotFoundException or InvalidDataException)
        {
            return null;
        }
        finally
        {
            file?.Dispose();
        }
    }

    public Origin? OriginOf(long chunk) => Glance(chunk, opened => opened.Origin);

    /// <summary>Null when nothing in the folder can be read.</summary>
    public Origin? ReadOrigin() =>
        File.Exists(TranscriptPath)
            ? StoredTranscript.ReadOrigin(TranscriptPath)
            : OriginOf(0) ?? Chunks().Select(OriginOf).FirstOrDefault(origin => origin is not null);

    /// <summary>When the sound at <paramref name="ms"/> was broadcast; null for files.</summary>
    public Moment? MomentAt(long ms) => OriginOf(ms / ChunkMs)?.Began?.Plus(ms % ChunkMs);

    /// <summary>The stretch that is on the card now.</summary>
    public (long StartMs, long EndMs) Extent()
    {
        long[] chunks = Chunks();
        if (chunks.Length == 0)
        {
            return (0, 0);
        }

        return (chunks[0] * ChunkMs, EndOf(chunks[^1]));
    }

    /// <summary>The length of the chunks that are missing between its first and its last.</summary>
    internal long AbsentMs() =>
        Chunks() is [var first, .., var last] all ? (last - first + 1 - all.Length) * ChunkMs : 0;

    /// <summary>The time at which a chunk's sound ends so far.</summary>
    internal long EndOf(long chunk)
    {
        long samples = Glance(chunk, opened => opened.Opus.SkipToEnd());
        return chunk * ChunkMs + samples / Sound.SamplesPerMs;
    }

    /// <summary>The sound between two times, for playing. Shorter when the recording ends first.</summary>
    public IEnumerable<float[]> Read(long startMs, long endMs)
    {
        using var reader = new RecordingReader(this, startMs * Sound.SamplesPerMs, exact: false);
        long left = (endMs - startMs) * Sound.SamplesPerMs;
        foreach (float[] block in reader.Available())
        {
            yield return block[..(int)Math.Min(left, block.Length)];
            left -= block.Length;
            if (left <= 0)
            {
                yield break;
            }
        }
    }

    /// <summary>One unreadable chunk must not fail every search and all retention, which only ask about it in passing.</summary>
    private T? Glance<T>(long chunk, Func<OpenedChunk, T> look)
    {
        try
        {
            using OpenedChunk? opened = OpenChunk(chunk);
            return opened is null ? default : look(opened);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return default;
        }
    }

    private static long[] Numbers(IEnumerable<string> paths) =>
        [.. paths.Select(NumberOf).Where(number => number >= 0).Order()];

    /// <returns>-1 when the name is not a number.</returns>
    private static long NumberOf(string path) =>
        long.TryParse(Path.GetFileNameWithoutExtension(path), out long number) ? number : -1;
}
