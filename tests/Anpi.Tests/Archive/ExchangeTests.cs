using Anpi.Archive;
using Anpi.Files;
using Anpi.Search;
using Anpi.Web;

namespace Anpi.Tests;

/// <summary>What becomes of sound that arrives in parts, unrecognised, or on a card with little room.</summary>
public sealed class ExchangeTests : IDisposable
{
    private readonly Scratch _a = new();
    private readonly Scratch _b = new();

    public ExchangeTests() => Directory.CreateDirectory(Stick);

    private string Stick => _a.Path("stick");

    public void Dispose() => Array.ForEach([_a, _b], box => box.Dispose());

    [Fact]
    public void Radio_that_was_sent_in_mid_list_goes_on_under_its_heading_and_is_news_for_a_watch_made_meanwhile()
    {
        const string Name = "もりもとさとし";
        Recording radio = _a.Record(Broadcasts.Radio("a", 0), Sample.Question("list"));
        byte[] whole = File.ReadAllBytes(radio.ChunkPath(0));
        File.WriteAllBytes(radio.ChunkPath(0), whole[..(whole.Length * 85 / 100)]);
        Carry();
        _b.CatchUp();
        Assert.NotEqual(Verdict.Found, _b.Search(Name).Verdict);
        var watches = new WatchList(_b.Data);
        Bookmark searched = WatchForm.Parse(WatchForm.Field(Bookmark.Now(_b.Data, _b.Database)))!;
        Array.ForEach([Name, "ふじさわたくみ"], name => watches.Add(name, voice: null, searched, known: []));

        File.WriteAllBytes(radio.ChunkPath(0), whole);
        Carry();
        _b.CatchUp();
        _a.CatchUp();
        new Watcher(_b.Data, _b.Database, Sample.Model, Sample.Judge, new LatestText(_b.Data))
        {
            Slice = TimeSpan.MaxValue,
        }.Check();

        Assert.Equal(whole, File.ReadAllBytes(Assert.Single(Recording.All(_b.Data)).ChunkPath(0)));
        Assert.Equal(_a.Messages.Length, _b.Messages.Length);
        Assert.Equal([1, 0], watches.All().Select(watch => watch.News.Length));
        TimeRange heading = _a.Search(Name).Playlist.Items[0].Excerpt.Heading!.Value;
        Assert.InRange(watches.All()[0].News[0].Heading!.Value.Lacks(heading), 0, 200);
        Assert.Equal(0, Bookmark.Now(_b.Data, _b.Database).Radio);
    }

    [Fact]
    public void Another_models_messages_are_not_used_and_the_sound_is_recognised_again()
    {
        _a.Ingest(Sample.Message(3));
        _a.Database.Execute("UPDATE recordings SET model = 'other'");
        Assert.Equal(
            1,
            new Exchange(_a.Data, _a.Database, Sample.Model) { Models = "other" }
                .With(Stick)
                .Sent.Pieces
        );

        Exchange(_b);

        Assert.Empty(_b.Messages);
        Assert.True(Coverage.Of(_b.Data, _b.Database).BacklogSeconds > 5);
        _b.CatchUp();
        Assert.Equal(_a.Contents, _b.Contents);
    }

    [Fact]
    public void A_list_whose_heading_has_not_come_gets_no_other_and_gets_its_own_when_that_comes()
    {
        const string Name = "いしかわはるみ";
        // The first list is in the first chunk. The second one's heading ends the next, and its names begin the third.
        long id = _a.Air([
            Programme.Sheltered,
            0.9,
            .. Programme.Names(3),
            581.0,
            Programme.Missing,
            0.9,
            .. Programme.Names(7),
        ]);
        Origin origin = Broadcasts.File($"tape{id}");
        using (var writer = new RecordingWriter(Recording.Of(_a.Data, id), () => origin))
        {
            writer.Write(Sample.Silence(Recording.ChunkSeconds));
        }

        Array.ForEach([1, 2], chunk =>
            File.Copy(Recording.Of(_a.Data, id).ChunkPath(0), Recording.Of(_a.Data, id).ChunkPath(chunk))
        );
        Excerpt sent = _a.Search(Name).Playlist.Items[0].Excerpt;
        Assert.Equal((1, 2), (sent.Heading!.Value.StartMs / Recording.ChunkMs, sent.Body.StartMs / Recording.ChunkMs));
        Exchange(_a);
        File.Delete(Assert.Single(Directory.GetFiles(Stick, "000001.anpi", SearchOption.AllDirectories)));

        Exchange(_b);

        Assert.True(_b.Search(Name).Playlist.Items[0].Excerpt.LacksHeading);
        Coverage coverage = Coverage.Of(_b.Data, _b.Database);
        Assert.Equal((600.0, 0.0), (coverage.SearchableSeconds, coverage.BacklogSeconds));
        Carry();
        Assert.Equal(sent, _b.Search(Name).Playlist.Items[0].Excerpt);
        Assert.Equal(_a.Contents, _b.Contents);
    }

    [Fact]
    public void What_retention_has_removed_is_not_fetched_again_whoever_recorded_it()
    {
        _a.RecordTone(Broadcasts.Radio("a", 0, verified: true));
        _b.RecordTone(Broadcasts.Radio("b", 10, verified: true));
        Carry();
        _b.RecordTone(Broadcasts.Radio("b", 20, verified: true));
        var retention = new Retention(_b.Data, maxBytes: 1) { KeptMs = 1 };
        retention.Reconcile(_b.Database, retention.MakeRoom().Trimmed);

        ShareReport report = Exchange(_b);

        Assert.Equal((0, 2), (report.Taken.Pieces, report.Skipped(Skip.Expired)));
        Assert.Equal(3, Assert.Single(Recording.All(_b.Data)).Id);
    }

    [Fact]
    public void On_a_full_card_only_older_sound_gives_way_to_what_arrives()
    {
        Recording oldest = _b.RecordTone(Broadcasts.Radio("b", 100, verified: true), seconds: 5);
        Recording newest = _b.RecordTone(Broadcasts.Radio("b", 1000, verified: true));
        Array.ForEach([1, 2, 3, 4, 5, 6, 7], chunk => File.Copy(newest.ChunkPath(0), newest.ChunkPath(chunk)));
        _a.RecordTone(Broadcasts.Radio("a", 50, verified: true, "too old"), seconds: 3);
        _a.RecordTone(Broadcasts.Radio("a", 500, verified: true, "newer"), seconds: 3);
        Exchange(_a);

        const long CardBytes = 600L << 20;
        ShareReport report = new Exchange(_b.Data, _b.Database, Sample.Model)
        {
            CardOf = _ => new Card(CardBytes, Retention.Reserve(CardBytes)),
        }.With(Stick);

        Assert.Equal((1, 1, 1), (report.Taken.Pieces, report.RemovedFromCard, report.Skipped(Skip.NoRoomOnCard)));
        Assert.False(Directory.Exists(oldest.Folder));
        Assert.Equal([null, "newer"], Recording.All(_b.Data).Select(recording => recording.ReadOrigin()!.Station));
    }

    private ShareReport Exchange(Scratch box) => new Exchange(box.Data, box.Database, Sample.Model).With(Stick);

    private void Carry() => Array.ForEach([_a, _b], box => Exchange(box));
}

file static class Exchanges
{
    public static ShareReport With(this Exchange exchange, string stick)
    {
        exchange.Run(stick, "seven blue herons");
        return exchange.Report;
    }
}
