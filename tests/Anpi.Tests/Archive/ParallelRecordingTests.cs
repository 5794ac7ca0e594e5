using Anpi.Archive;
using Anpi.Search;
using Anpi.Web;

namespace Anpi.Tests;

/// <summary>An archive in which one station's recording stays open while another station makes newer ones.</summary>
public sealed class ParallelRecordingTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_watch_hears_what_an_older_open_recording_gains_and_not_what_it_had()
    {
        Recording town = Intake.Begin(_scratch.Data);
        using RecordingWriter writer = WriterOf(town, "町", uptimeMs: 0);
        var indexer = new Indexer(_scratch.Data, _scratch.Database, Sample.Model);
        using IEnumerator<double?> steps = indexer.Steps(town, wait: true, isGrowing: () => true).GetEnumerator();
        void Air(int message)
        {
            writer.Write([.. Sample.Message(message), .. Sample.Silence(10)]);
            writer.Sync();
            while (steps.MoveNext() && steps.Current is not null) { }
        }

        Air(1);
        _ = indexer.Steps(Record("県", uptimeMs: 0, Sample.Message(0)), wait: true).Count();
        Bookmark since = WatchForm.Parse(WatchForm.Field(Bookmark.Now(_scratch.Data, _scratch.Database)))!;
        var list = new WatchList(_scratch.Data);
        list.Add(Sample.Names[1], voice: null, since, known: []);
        Air(4);
        new Watcher(_scratch.Data, _scratch.Database, Sample.Model, Sample.Judge, new(_scratch.Data)).Check();

        News news = Assert.Single(list.All()[0].News);
        Assert.Equal((town.Id, _scratch.Messages[1].StartMs), (news.Recording, news.StartMs));
        long[] lastOfEach = [_scratch.Messages[1].Id, _scratch.Messages[2].Id];
        Assert.Equal(lastOfEach.Order(), new Messages(_scratch.Database).LastBroadcast(1).Order());
    }

    [Fact]
    public void Retention_keeps_the_newest_sound_of_every_open_recording()
    {
        Recording closed = Record("町", uptimeMs: 0, Sample.Silence(1));
        Recording open = Record("町", uptimeMs: 0, Sample.Silence(1));
        Recording newest = Record("県", uptimeMs: 0, Sample.Silence(1));

        new Retention(_scratch.Data, maxBytes: 1) { KeptMs = 500, IsOpen = each => each != closed }.MakeRoom();

        Assert.Equal([open, newest], Recording.All(_scratch.Data));
    }

    [Fact]
    public void Each_station_has_its_own_timeline_in_which_a_rollover_is_no_gap()
    {
        Record("A", uptimeMs: 0, Sample.Silence(2));
        Record("B", uptimeMs: 0, Sample.Silence(1));
        Record("A", uptimeMs: 2100, Sample.Silence(2));
        Record("B", uptimeMs: 61_000, Sample.Silence(1));

        static IEnumerable<string> Describe(Timeline timeline) =>
            timeline.Stretches.Select(stretch =>
                $"{timeline.Station} {stretch.Length.TotalSeconds:F0} after {stretch.GapBefore?.TotalSeconds:F0}"
            );

        Timeline[] timelines = Timeline.OfStations(_scratch.Data, known: []);
        Assert.Equal(["A 4 after ", "B 1 after ", "B 1 after 60"], timelines.SelectMany(Describe));
    }

    private static RecordingWriter WriterOf(Recording recording, string station, long uptimeMs)
    {
        var began = new Moment("boot", uptimeMs, DateTimeOffset.UnixEpoch, Verified: false);
        return new(recording, () => new Origin(RecordingKind.Radio, station, Began: began) { Station = station });
    }

    private Recording Record(string station, long uptimeMs, float[] sound)
    {
        Recording recording = Intake.Begin(_scratch.Data);
        using RecordingWriter writer = WriterOf(recording, station, uptimeMs);
        writer.Write(sound);
        writer.Finish();
        return recording;
    }
}
