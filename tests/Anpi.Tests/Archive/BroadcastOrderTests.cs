using Anpi.Archive;
using static Anpi.Testing.Broadcasts;

namespace Anpi.Tests;

public sealed class BroadcastOrderTests
{
    private static readonly Home Elsewhere = new("other box", 1);

    [Fact]
    public void Old_broadcasts_that_arrive_stay_behind_the_boxs_own_even_when_it_has_since_lost_its_clock() =>
        Assert.Equal(
            [1, 4, 5, 2, 3],
            OldestFirst(
                (Radio("first", 0), null),
                (Radio("second", 3000, verified: true), null),
                (Radio("third", 0), null),
                (Radio("other", 100, verified: true), Elsewhere),
                (Radio("other", 2000, verified: true), Elsewhere with { Number = 2 })
            )
        );

    [Fact]
    public void A_clock_that_is_verified_later_dates_its_whole_boot() =>
        Assert.Equal(
            [3, 1, 2],
            OldestFirst(
                (Radio("own", 100), null),
                (Radio("own", 500, verified: true), null),
                (Radio("other", 50, verified: true), Elsewhere)
            )
        );

    [Fact]
    public void A_date_that_is_not_verified_counts_for_nothing()
    {
        Origin ahead = Radio("first", 0);
        ahead = ahead with { Began = ahead.Began! with { Utc = Quake.AddYears(5) } };

        Assert.Equal(
            [1, 2, 3],
            OldestFirst((ahead, null), (Radio("second", 10, verified: true), null), (Broadcasts.File("tape"), null))
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Two_stations_that_are_recorded_at_once_take_turns(bool verified)
    {
        BroadcastOrder order = OrderOf(
            (Radio("own", 0, verified, "town"), null),
            (Radio("own", 1, verified, "prefecture"), null)
        );
        SoundPoint[] inOrder = [new(1, 30_000), new(2, 0), new(1, 90_000), new(2, 60_000), new(1, 200_000)];

        Assert.Equal(inOrder, Enumerable.Reverse(inOrder).OrderBy(order.RankOf));
    }

    [Fact]
    public void Retention_removes_an_old_arrival_before_the_boxs_own_newer_sound()
    {
        using var scratch = new Scratch();
        Recording[] own =
        [
            .. Enumerable.Range(1, 2).Select(n => scratch.RecordTone(Radio("own", 100 * n, verified: true))),
        ];
        Recording arrived = scratch.RecordTone(Radio("other", 10, verified: true));
        new Arrival(DataFolder.Format, "identity", Elsewhere, LastChunk: null, []).Save(arrived);

        new Retention(scratch.Data, maxBytes: scratch.Data.Bytes() - 1) { KeptMs = 1 }.MakeRoom();

        Assert.Empty(arrived.Chunks());
        Assert.All(own, recording => Assert.Single(recording.Chunks()));
    }

    private static BroadcastOrder OrderOf(params (Origin Origin, Home? Home)[] bySequence) =>
        new([
            .. bySequence.Select(
                (each, n) => new StampedRecording(n + 1, [0], each.Home, chunk => chunk == 0 ? each.Origin : null)
            ),
        ]);

    private static int[] OldestFirst(params (Origin Origin, Home? Home)[] bySequence)
    {
        BroadcastOrder order = OrderOf(bySequence);
        return [.. Enumerable.Range(1, bySequence.Length).OrderBy(id => order.RankOf(new SoundPoint(id, 0)))];
    }
}
