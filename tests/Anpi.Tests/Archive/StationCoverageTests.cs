using Anpi.Archive;
using Anpi.Device;
using static Anpi.Testing.StampedRadio;

namespace Anpi.Tests;

public sealed class StationCoverageTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private StampedRadio Town => new(_scratch, "港FM");

    private Coverage Coverage => Coverage.Of(_scratch.Data, _scratch.Database);

    private string Said => string.Join(' ', Wording.None(Coverage).Cast<Speech.Prompt>().Select(prompt => prompt.Name));

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_gap_is_a_time_that_no_recording_of_the_station_has_whatever_their_numbers()
    {
        Town.Pretend(Chunks(March(12, 9), 12));
        new StampedRadio(_scratch, "県ラジオ").Pretend(Chunks(March(12, 7), 24));
        Moment?[] fromAnotherBox = Chunks(March(11, 23, boot: "other"), 24);
        fromAnotherBox[5] = fromAnotherBox[6] = fromAnotherBox[20] = null;
        Town.Pretend(fromAnotherBox);
        Town.Pretend(Chunks(March(12, 0, 30, boot: "third"), 4));

        Assert.Equal(["港FM", "県ラジオ"], Coverage.Stations.Select(station => station.Station));
        Assert.Equal(["11 23:25 for 10", "12 01:00 for 480"], Coverage.Stations[0].Gaps.Select(Told));
        Assert.Empty(Coverage.Stations[1].Gaps);
        Assert.Matches(
            "^stations-two about .* none days month-3 day-11 days-to month-3 day-12 days-end gap none-advice$",
            Said
        );
    }

    [Fact]
    public void An_unverified_clock_gives_no_date_and_between_boots_a_gap_is_only_possible()
    {
        Town.Pretend(Chunks(Undated("first", minutes: 1), 6));
        Town.Pretend(Chunks(Undated("first", minutes: 31), 6));
        Assert.Equal("about hours-1 none none-advice", Said);

        Town.Pretend(Chunks(Undated("second", minutes: 500), 12));
        Assert.Equal("about hours-2 none gap-maybe none-advice", Said);

        Town.Pretend(Chunks(March(11, 23), 12));
        Assert.Equal("about hours-3 none days month-3 day-11 days-end days-unknown gap-maybe none-advice", Said);
    }

    [Fact]
    public void A_clock_that_is_set_during_a_recording_dates_its_boot_and_lost_sound_is_a_gap()
    {
        Moment unset = March(11, 8) with { Utc = DateTimeOffset.UnixEpoch, Verified = false };
        Town.Pretend([.. Chunks(unset, 7), .. Chunks(March(11, 8, 35), 5), .. Chunks(March(11, 9, 3), 6)]);

        StationCoverage station = Assert.Single(Coverage.Stations);

        Assert.Equal(("11 08:00 for 93", TimeSpan.Zero), (Told(station.Dated!), station.Undated));
        Assert.Equal("11 09:00 for 3", Told(Assert.Single(station.Gaps)));
    }

    [Fact]
    public void What_is_not_recognised_yet_or_has_been_removed_was_not_searched()
    {
        Recording recording = Town.Pretend(Chunks(March(11, 8), 12));
        Progress progress = Progress.Of(_scratch.Database, recording.Id)!;
        (progress with { Gaps = [new Gap(1_200_000, 2_400_000, 0)] }).Save(_scratch.Database);
        new Airings(_scratch.Data, _scratch.Database).NoteAll();
        File.Delete(recording.ChunkPath(0));
        new Retention(_scratch.Data, maxBytes: 0).Reconcile(_scratch.Database, [recording.Id]);

        StationCoverage station = Assert.Single(Coverage.Stations);

        Assert.Equal("11 08:05 for 55", Told(station.Dated!));
        Assert.Equal("11 08:20 for 20", Told(Assert.Single(station.Gaps)));
        Assert.Equal(Coverage.SearchableSeconds, station.Length.TotalSeconds);
    }

    [Fact]
    public void A_question_opens_a_few_recordings_at_most_and_none_once_the_indexer_has_noted_them()
    {
        Recording[] all = [.. Enumerable.Range(0, 10).Select(hour => Town.Pretend(Chunks(March(11, hour), 12)))];
        Assert.Equal(TimeSpan.FromHours(6), Coverage.Stations[0].Undated);

        _scratch.CatchUp();
        Array.ForEach(all, recording => Directory.Delete(recording.Folder, recursive: true));

        Assert.Equal("11 00:00 for 600", Told(Coverage.Stations[0].Dated!));
    }

    [Fact]
    public void The_service_notes_the_recordings_of_a_released_database()
    {
        ReleasedFormatTests.Unpack(2, _scratch);
        long Unnoted() => _scratch.Database.Number("SELECT count(*) FROM recordings WHERE runs IS NULL AND id <= 3");
        Assert.Equal(3, Unnoted());

        using var box = new Box(_scratch);

        Tool.WaitFor(() => Unnoted() == 0);
    }

    private static string Told(Interval interval) =>
        $"{interval.From.InJapan:dd HH:mm} for {interval.Length.TotalMinutes}";
}
