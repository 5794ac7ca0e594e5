using Anpi.Archive;
using Anpi.Audio;
using Anpi.Phonetics;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class LongRecordingTests : IDisposable
{
    private const long MonthChunks = 30 * 24 * 12;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_end_of_a_month_s_recording_is_searchable_first_and_the_rest_counts_as_backlog(bool isLive)
    {
        Recording recording = Record(Sample.Message(3), Sample.Silence(8));
        File.Copy(recording.ChunkPath(0), recording.ChunkPath(MonthChunks));

        _ = Indexer(pieceMs: 60_000).Steps(recording, wait: true, isLive ? () => true : null).Take(10).Count();

        Answer answer = _scratch.Search(Sample.Names[3]);
        Assert.Equal(MonthChunks, Assert.Single(answer.Playlist.Items).Hit.AtMs / Recording.ChunkMs);
        Assert.InRange(answer.Coverage.SearchableSeconds, 30, 120);
        Assert.Equal(recording.Extent().EndMs / 1000.0, answer.Coverage.RecordedSeconds, tolerance: 0.1);
        Assert.True(Bookmark.Now(_scratch.Data, _scratch.Database).Precedes(recording.Id, endMs: 1000));
    }

    [Fact]
    public void A_seam_within_a_list_costs_no_message_or_heading_through_stops_and_a_new_model()
    {
        float[] list = Sample.Question("list");
        float[] after = [.. Sample.Silence(2), .. Sample.Broadcast];
        Recording recording = Record(Sample.Broadcast, list, after);
        _scratch.CatchUp();
        Message[] unbroken = _scratch.Messages;
        Assert.Contains(unbroken, message => message.Placing.Heading is not null);

        _scratch.Database.Execute("UPDATE recordings SET model = 'earlier'");
        long pieceFrames = (list.Length / 2 + after.Length) / Sound.SamplesPerMs / PhoneSlot.FrameMs;
        Indexer indexer = Indexer(pieceFrames * PhoneSlot.FrameMs);
        bool hadGap = false;
        for (int stops = 0; indexer.Pending().Length > 0; stops++)
        {
            Assert.InRange(stops, 0, 10);
            foreach (double? _ in indexer.Steps(recording, wait: true).Take(9))
            {
                hadGap |= Progress.Of(_scratch.Database, recording.Id)!.Gaps.Length > 0;
                Assert.Equal(Verdict.Found, _scratch.Search(Sample.Names[3]).Verdict);
            }
        }

        Assert.True(hadGap);
        Assert.Equal(unbroken.Select(Shape), _scratch.Messages.Select(Shape));
        Assert.All(_scratch.Messages, message => Assert.True(message.Id > unbroken.Length));
    }

    [Fact]
    public void A_gap_whose_sound_has_been_removed_is_given_up()
    {
        Recording recording = Record(Sample.Message(3));
        File.Copy(recording.ChunkPath(0), recording.ChunkPath(MonthChunks));
        Indexer indexer = Indexer(pieceMs: 20_000);
        _ = indexer.Steps(recording, wait: true).Take(1).Count();

        File.Delete(recording.ChunkPath(0));
        new Retention(_scratch.Data, maxBytes: 0).Reconcile(_scratch.Database, [recording.Id]);
        _ = indexer.Steps(recording, wait: true).Take(10).Count();

        Assert.Empty(indexer.Pending());
        Assert.Equal(0, Coverage.Of(_scratch.Data, _scratch.Database).BacklogSeconds);
        Assert.Single(_scratch.Messages);
    }

    [Fact]
    public void A_question_lists_a_folder_again_only_when_it_has_a_new_chunk()
    {
        Recording recording = Record(Sample.Silence(2));
        var extents = new Extents();
        double Backlog() => Coverage.Of(_scratch.Data, _scratch.Database, extents).BacklogSeconds;

        Assert.Equal([2, 2], [Backlog(), Backlog()]);
        Assert.Equal(1, extents.Listed);

        File.Copy(recording.ChunkPath(0), recording.ChunkPath(1));
        Assert.Equal(Recording.ChunkSeconds + 2, Backlog());
    }

    [Fact]
    public void A_lull_begins_after_the_last_message_even_before_that_is_final()
    {
        Recording recording = Record(Sample.Message(3), Sample.Silence(8));
        Lull? lull = null;
        var indexer = new Indexer(_scratch.Data, _scratch.Database, Sample.Model) { Heard = heard => lull = heard };

        _ = indexer.Steps(recording, wait: true, isGrowing: () => true).First(step => step is null);

        Assert.Equal(Assert.Single(_scratch.Messages).EndMs, lull!.Range.StartMs);
        Assert.InRange(lull.Range.LengthMs, 3000, 9000);
    }

    private static string Shape(Message message) => $"{message.Range} {message.Placing.Part} {message.Placing.Heading}";

    private Indexer Indexer(long pieceMs) =>
        new(_scratch.Data, _scratch.Database, Sample.Model) { Order = new NewestFirst(pieceMs) };

    private Recording Record(params float[][] sound)
    {
        Recording recording = Intake.Begin(_scratch.Data);
        using var writer = new RecordingWriter(recording, () => new Origin(RecordingKind.Radio, "radio"));
        writer.Write(Sound.Join(sound));
        writer.Finish();
        return recording;
    }
}
