using Anpi.Archive;
using Anpi.Audio;
using Anpi.Manuscripts;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class WatchTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private WatchList List => new(_scratch.Data);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Each_new_message_about_the_name_is_news_once_however_often_it_is_repeated_alike()
    {
        _scratch.Ingest(Sample.Message(1));
        List.Add(Sample.Names[1], voice: null, Bookmark.Now(_scratch.Data, _scratch.Database), known: []);
        Watcher watcher = Watcher();
        watcher.Check();
        Assert.Empty(List.All()[0].News);

        _scratch.Ingest(Sample.Broadcast);
        _scratch.Ingest(Sample.Broadcast, Sample.Silence(1));
        watcher.Check();

        Assert.Equal(
            [_scratch.Messages[2].StartMs, _scratch.Messages[5].StartMs],
            List.All()[0].News.Select(news => news.StartMs)
        );
    }

    [Fact]
    public void News_that_came_while_nothing_watched_is_found_and_a_rebuild_does_not_repeat_it()
    {
        List.Add("spoken", Sample.Question(), Bookmark.Now(_scratch.Data, _scratch.Database), known: []);
        _scratch.Ingest(Sample.Broadcast);
        Watcher().Check();
        Assert.Equal(_scratch.Messages[3].StartMs, Assert.Single(List.All()[0].News).StartMs);
        List.Update(1, news => [news[0] with { Played = true }]);

        _scratch.Disconnect();
        Database.SetAside(_scratch.Data.Database, damaged: false);
        Watcher watcher = Watcher();
        watcher.Check();
        _scratch.CatchUp();
        watcher.Check();

        Assert.True(Assert.Single(List.All()[0].News).Played);
    }

    [Fact]
    public void A_message_that_was_recorded_but_not_yet_searched_is_news()
    {
        _scratch.Store(Sample.BroadcastPath);
        List.Add(Sample.Names[3], voice: null, Bookmark.Now(_scratch.Data, _scratch.Database), known: []);
        _scratch.CatchUp();
        Watcher().Check();

        Assert.False(Assert.Single(List.All()[0].News).Played);
    }

    [Fact]
    public void A_watch_is_no_surer_than_a_search_of_a_name_that_a_list_shows_to_be_another()
    {
        const string Asked = "にしうらまさひこ";
        new ManuscriptShelf(_scratch.Data.Manuscripts).Add(
            ManuscriptFile.Read(_scratch.Text("list.csv", "ふりがな\nにしむらまさひこ"))
        );
        List.Add(Asked, voice: null, new Bookmark(0, 0, 0), known: []);
        Watcher watcher = Watcher();
        watcher.Check();
        _scratch.Air("みなとまちのにしむらまさひこさんえ", 0.5, "れんらくをください");
        watcher.Check();

        Assert.DoesNotContain(List.All()[0].News, news => news.Certain);
    }

    [Fact]
    public void News_of_a_listed_name_has_its_heading_and_another_heading_is_new_news()
    {
        List.Add("ひらのまきこ", voice: null, new Bookmark(0, 0, 0), known: []);
        Watcher watcher = Watcher();
        watcher.Check();
        foreach (string heading in new[] { Programme.Missing, Programme.Missing, Programme.Sheltered })
        {
            _scratch.Air([heading, 1.0, .. Programme.Names(5), "ひらのまきこさん", 0.7, .. Programme.Names(3)]);
            watcher.Check();
        }

        Assert.Equal([(1, 2), (3, 2)], List.All()[0].News.Select(news => (news.Recording, news.Excerpt.Spans.Length)));
    }

    [Fact]
    public void News_that_was_played_while_its_message_was_still_being_read_is_announced_again_whole()
    {
        List.Add(Sample.Names[3], voice: null, new Bookmark(0, 0, 0), known: []);
        float[] message = Sample.Message(3);
        int pause = Sample.LastPauseIn(message);
        Recording recording = Intake.Begin(_scratch.Data);
        using var writer = new RecordingWriter(recording, () => new Origin(RecordingKind.Radio, "radio"));
        using IEnumerator<double?> steps = new Indexer(_scratch.Data, _scratch.Database, Sample.Model)
            .Steps(recording, wait: true, isGrowing: () => true)
            .GetEnumerator();
        Watcher watcher = Watcher();
        void Receive(params float[][] sound)
        {
            writer.Write(Sound.Join(sound));
            while (steps.MoveNext() && steps.Current is not null) { }

            watcher.Check();
        }

        // The recogniser works in blocks of 3.2 s with 0.9 s of context. One of them ends in the announcer's long pause.
        Receive(Sample.Silence(10.4 - (double)pause / Sound.Rate), message[..pause], Sample.Silence(4));
        News address = Assert.Single(List.All()[0].News);
        List.Update(1, _ => [address with { Played = true }]);
        Receive(message[pause..], Sample.Silence(8));

        News whole = Assert.Single(List.All()[0].News);
        Assert.False(whole.Played);
        Assert.True(Sample.Says(whole.Excerpt.Samples(_scratch.Data), "おしえてください"));
    }

    [Fact]
    public void One_damaged_file_costs_no_other_name()
    {
        Array.ForEach(Sample.Names[..2], name => List.Add(name, voice: null, new Bookmark(0, 0, 0), known: []));
        File.WriteAllText(Directory.GetFiles(_scratch.Data.Watches).Order().First(), "{\"format\":1,");
        Assert.Equal(Sample.Names[1], Assert.Single(List.All()).Name);
    }

    private Watcher Watcher() =>
        new(_scratch.Data, _scratch.Database, Sample.Model, Sample.Judge, new LatestText(_scratch.Data))
        {
            Slice = TimeSpan.MaxValue,
        };
}
