using Anpi.Archive;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class WatchBacklogTests : IDisposable
{
    private const string Name = "ひらのまきこ";

    private readonly Scratch _scratch = new();

    private WatchList List => new(_scratch.Data);

    private long[] RecordingsWithNews => [.. List.All()[0].News.Select(news => news.Recording)];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void With_no_time_to_spare_new_messages_come_first_and_the_old_are_not_held_back()
    {
        Watch(Name);
        long old = _scratch.Air([Programme.Missing, 1.0, $"{Name}さん", 0.7, .. Programme.Names(210)]);
        _scratch.CatchUp();
        long fresh = AirMessage();
        Watcher watcher = Watcher(TimeSpan.Zero);

        Assert.False(watcher.Check());
        Assert.Equal([fresh], RecordingsWithNews);

        Tool.WaitFor(watcher.Check);
        Assert.Equal([fresh, old], RecordingsWithNews);
    }

    [Fact]
    public void A_live_message_comes_before_old_sound_that_was_recognised_after_it()
    {
        const long Live = 9;
        Watch(Name);
        AirMessage();
        _scratch.Database.Execute("UPDATE messages SET recording = $1", Live);
        _scratch.Database.Execute("UPDATE recordings SET id = $1", Live);
        _scratch.Air([Programme.Missing, 1.0, $"{Name}さん", 0.7, .. Programme.Names(20)]);

        Watcher(TimeSpan.Zero).Check();

        Assert.Equal([Live], RecordingsWithNews);
    }

    [Fact]
    public void Every_watch_gets_its_turn_though_messages_keep_coming()
    {
        Watch("おかべあきら");
        Watch(Name);
        Watcher watcher = Watcher(TimeSpan.Zero);
        for (int round = 0; round < 2; round++)
        {
            AirMessage();
            watcher.Check();
        }

        Assert.NotEmpty(List.All()[1].News);
    }

    [Fact]
    public void A_start_checks_only_what_came_since_the_ledger()
    {
        Watch(Name);
        _scratch.Air(Programme.Names(3));
        Watcher().Check();

        Watcher restarted = Watcher();
        restarted.Check();
        Assert.Equal(0, restarted.Searches);

        long missed = AirMessage();
        Watcher().Check();
        Assert.Equal([missed], RecordingsWithNews);
    }

    [Fact]
    public void The_ledger_of_another_database_hides_nothing()
    {
        Watch(Name);
        _scratch.Air(Programme.Names(5));
        Watcher().Check();

        _scratch.Disconnect();
        Database.SetAside(_scratch.Data.Database, damaged: false);
        long underOldId = AirMessage();
        _scratch.Air(Programme.Names(5));
        Watcher().Check();

        Assert.Equal([underOldId], RecordingsWithNews);
    }

    [Theory]
    [InlineData("")]
    [InlineData("{\"format\":1}")]
    [InlineData("{\"format\":9}")]
    public void A_ledger_that_cannot_be_read_hides_nothing(string ledger)
    {
        Watch(Name);
        long recording = AirMessage();
        Directory.CreateDirectory(_scratch.Data.Index);
        File.WriteAllText(Path.Combine(_scratch.Data.Index, "watch.ledger"), ledger);

        Watcher().Check();

        Assert.Equal([recording], RecordingsWithNews);
    }

    [Fact]
    public void A_new_watch_searches_nothing_that_its_question_had_covered()
    {
        AirMessage();
        List.Add(Name, voice: null, Bookmark.Now(_scratch.Data, _scratch.Database), known: []);
        Watcher watcher = Watcher();

        watcher.Check();

        Assert.Equal(0, watcher.Searches);
    }

    [Fact]
    public void A_search_that_was_cut_short_is_made_again_in_halves()
    {
        IdRange[] segments = [new(1, 1000), new(1001, 2000)];
        var watched = new Watched(Watch(Name), Sample.Model);
        watched.Add(new IdRange(1, 2000));
        watched.MarkCrowded(watched.Next(segments, few: 200), segments);

        List<IdRange> searched = [];
        while (watched.Unchecked.Count > 0)
        {
            searched.Add(watched.Next(segments, few: 200));
            watched.MarkChecked(searched[^1]);
        }

        Assert.Equal([new(1501, 2000), new(1001, 1500), new(1, 1000)], searched);
    }

    private Watch Watch(string name) => List.Add(name, voice: null, new Bookmark(0, 0, 0), known: []);

    private long AirMessage() => _scratch.Air($"みなとまちの{Name}さんえ", 0.5, "れんらくをください");

    private Watcher Watcher(TimeSpan? slice = null) =>
        new(_scratch.Data, _scratch.Database, Sample.Model, Sample.Judge, new LatestText(_scratch.Data))
        {
            Slice = slice ?? TimeSpan.MaxValue,
        };
}
