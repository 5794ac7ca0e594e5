using Anpi.Archive;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class WatchTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private WatchList List => new(_scratch.Data);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Each_new_message_about_the_name_is_news_once_however_often_it_is_repeated()
    {
        _scratch.Ingest(Sample.Message(1));
        List.Add(Sample.Names[1], voice: null, Bookmark.Now(_scratch.Data, _scratch.Database), known: []);
        Watcher watcher = Watcher();
        watcher.Check();
        Assert.Empty(List.All()[0].News);

        float[] noisier = [.. Sample.Broadcast.Zip(Sample.Noise(60, 0.02f), (speech, noise) => speech + noise)];
        _scratch.Ingest(Sample.Broadcast, noisier);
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
    public void One_damaged_file_costs_no_other_name()
    {
        Array.ForEach(Sample.Names[..2], name => List.Add(name, voice: null, new Bookmark(0, 0, 0), known: []));
        File.WriteAllText(Directory.GetFiles(_scratch.Data.Watches).Order().First(), "{\"format\":1,");
        Assert.Equal(Sample.Names[1], Assert.Single(List.All()).Name);
    }

    private Watcher Watcher() => new(_scratch.Data, _scratch.Database, Sample.Model, Sample.Judge);
}
