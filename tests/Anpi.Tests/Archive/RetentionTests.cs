using Anpi.Archive;
using Anpi.Files;
using Anpi.Search;

namespace Anpi.Tests;

/// <summary>Retention by free space. The files are real, and the card's figures follow their size.</summary>
public sealed class RetentionTests : IDisposable
{
    private const long CardBytes = 600L << 20;

    private static readonly Origin Radio = new(RecordingKind.Radio, "radio");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(6L << 20, 2L << 20)]
    [InlineData(600L << 20, 100L << 20)]
    [InlineData(32L << 30, 400L << 20)]
    public void The_reserve_is_a_sixth_of_the_card_within_bounds(long cardBytes, long reserve) =>
        Assert.Equal(reserve, Retention.Reserve(cardBytes));

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(3, 3)]
    public void Only_as_many_of_the_oldest_chunks_go_as_free_the_reserve(int shortByChunks, int firstLeft)
    {
        Recording radio = Record(chunks: 12);

        Clearance clearance = ShortBy(shortByChunks * ChunkBytes(radio)).MakeRoom();

        Assert.True(clearance.HasRoom);
        Assert.Equal(Enumerable.Range(firstLeft, 12 - firstLeft).Select(n => (long)n), radio.Chunks());
    }

    [Fact]
    public void A_card_that_something_else_has_filled_keeps_half_an_hour_and_the_imports()
    {
        _scratch.Import("news", "ひらのまきこさん");
        Recording old = Record(chunks: 2);
        Recording radio = Record(chunks: 10);

        Clearance clearance = ShortBy(CardBytes).MakeRoom();

        Assert.False(clearance.HasRoom);
        Assert.False(Directory.Exists(old.Folder));
        Assert.Equal([3, 4, 5, 6, 7, 8, 9], radio.Chunks());
        Assert.True(File.Exists(Recording.All(_scratch.Data)[0].TranscriptPath));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_radio_that_keeps_restarting_does_not_push_out_the_last_speech(long maxBytes)
    {
        _scratch.Ingest(Sample.Message(3));
        for (int restart = 0; restart < 20; restart++)
        {
            Record(chunks: 1);
        }

        Retention retention = ShortBy(maxBytes == 0 ? CardBytes : 0, maxBytes);
        retention.Reconcile(_scratch.Database, retention.MakeRoom().Trimmed);

        Assert.Equal(21, Recording.All(_scratch.Data).Length);
        Assert.Equal(Verdict.Found, _scratch.Search(Sample.Names[3]).Verdict);
    }

    [Fact]
    public void Short_recordings_are_kept_by_the_sum_of_their_lengths()
    {
        Recording[] all = [.. Enumerable.Range(0, 14).Select(_ => Record(chunks: 1))];

        new Retention(_scratch.Data, maxBytes: 1) { KeptMs = 4800 }.MakeRoom();

        Assert.Equal(all[4..], Recording.All(_scratch.Data));
    }

    [Fact]
    public void A_ruined_database_goes_before_any_sound()
    {
        Recording radio = Record(chunks: 12);
        File.WriteAllBytes(_scratch.Data.Database + ".damaged", new byte[5000]);

        Assert.True(ShortBy(5000).MakeRoom().HasRoom);
        Assert.Equal(12, radio.Chunks().Length);
    }

    [Theory]
    [InlineData("a-w")]
    [InlineData("a-rwx")]
    public void What_cannot_be_removed_is_named_and_the_next_oldest_goes(string mode)
    {
        Recording stuck = Record(chunks: 1);
        Recording radio = Record(chunks: 12);
        Directory.CreateDirectory(Path.Combine(_scratch.Data.Incoming, "left", "behind"));
        using IDisposable leftovers = Unprivileged.Restrict(_scratch.Data.Incoming, "a-w");
        using IDisposable restriction = Unprivileged.Restrict(stuck.Folder, mode);

        Clearance clearance = Unprivileged.Run(() => ShortBy(2 * ChunkBytes(radio)).MakeRoom());

        Assert.True(clearance.HasRoom);
        Assert.Equal(2, radio.Chunks()[0]);
        Assert.Contains(clearance.Obstacles, obstacle => obstacle.Contains(stuck.Folder, StringComparison.Ordinal));
    }

    [Fact]
    public void A_chunk_that_stays_behind_does_not_keep_the_messages_of_those_removed_after_it()
    {
        Recording recording = _scratch.Ingest(Sample.Message(3));
        byte[] sound = File.ReadAllBytes(recording.ChunkPath(0));
        for (int chunk = 1; chunk < 9; chunk++)
        {
            File.WriteAllBytes(recording.ChunkPath(chunk), sound);
        }

        _scratch.Database.Execute("UPDATE messages SET start_ms = start_ms + $1", Recording.ChunkMs);
        Retention retention = ShortBy(CardBytes);
        Clearance clearance = retention.MakeRoom();
        // The folder is now as if the first chunk had refused to go.
        File.WriteAllBytes(recording.ChunkPath(0), sound);
        Assert.NotEmpty(_scratch.Messages);

        retention.Reconcile(_scratch.Database, clearance.Trimmed);

        Assert.Empty(_scratch.Messages);
    }

    private static long ChunkBytes(Recording recording) =>
        new FileInfo(recording.ChunkPath(recording.Chunks()[0])).Length;

    /// <summary>Each chunk holds half a second, but any before the last stands for five minutes.</summary>
    private Recording Record(int chunks)
    {
        Recording recording = Intake.Begin(_scratch.Data);
        using var writer = new RecordingWriter(recording, () => Radio);
        writer.Write(Sample.Tone(0.5, 440));
        writer.Finish();
        for (int chunk = 1; chunk < chunks; chunk++)
        {
            File.Copy(recording.ChunkPath(0), recording.ChunkPath(chunk));
        }

        return recording;
    }

    private Retention ShortBy(long bytes, long maxBytes = 0)
    {
        long room = _scratch.Data.Bytes() + Retention.Reserve(CardBytes) - bytes;
        return new Retention(_scratch.Data, maxBytes)
        {
            CardOf = _ => new Card(CardBytes, room - _scratch.Data.Bytes()),
        };
    }
}
