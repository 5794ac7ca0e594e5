using Anpi.Archive;
using Anpi.Device;
using Anpi.Files;
using Anpi.Search;

namespace Anpi.Tests;

public class DialogueTests
{
    private static readonly Speech.Broadcast First = new(new Excerpt(1, new(0, 9000)), null);
    private static readonly Speech.Broadcast Second = new(new Excerpt(1, new(20_000, 29_000)), null);

    private readonly Dialogue _dialogue = new();
    private readonly List<Request> _requests = [];
    private long _nowMs = 1;

    private int Turn =>
        _requests
            .Select(request =>
                request switch
                {
                    Request.Say say => say.Turn,
                    Request.WatchLastName save => save.Turn,
                    _ => 0,
                }
            )
            .Max();

    private string Saying => Words(_requests.OfType<Request.Say>().Last().Parts);

    [Fact]
    public void Listening_begins_only_after_the_chime_and_a_tap_leaves_it_to_end_at_a_pause()
    {
        Send(new Event.Pressed());
        Assert.Equal(("chime-listen", Lamp.FastBlink), (Saying, _dialogue.Lamp));
        Assert.Empty(_requests.OfType<Request.Listen>());

        Send(new Event.Spoken(Turn), new Event.Released());
        Assert.Equal([new Request.Listen(Turn, UntilPause: false), new Request.EndAtPause()], _requests[^2..]);
    }

    [Fact]
    public void A_tap_skips_to_the_next_message_and_a_hold_asks_anew()
    {
        Answer(Verdict.Found);
        Assert.Equal("found messages-2 found-end time-unknown 0", Saying);
        Send(new Event.Pressed());
        Assert.Equal("", Saying);
        Send(new Event.Spoken(Turn), new Event.Released());
        Assert.Equal("next time-unknown 20000", Saying);

        Send(new Event.Pressed());
        Wait(ButtonTiming.HoldMs);
        Assert.Equal("chime-listen", Saying);
    }

    [Theory]
    [InlineData("answered", "found messages-1 found-end time-unknown 20000")]
    [InlineData("silent", "maybe time-unknown 0")]
    [InlineData("failed", "maybe time-unknown 0")]
    [InlineData("unplugged", "maybe time-unknown 0")]
    [InlineData("stuck", "maybe time-unknown 0")]
    public void An_unsure_name_is_asked_for_once_more_and_its_first_answer_is_never_lost(
        string secondTime,
        string words
    )
    {
        Listen();
        Send(new Event.Answered(Turn, Verdict.Maybe, [new(First, Certain: false)], default) { AsksAgain = true });
        Assert.Equal("once-more", Saying);
        Send(new Event.Spoken(Turn));
        Assert.Equal(new Request.ExpectSameName(), _requests[^2]);
        Send(new Event.Spoken(Turn));

        Wait(secondTime == "stuck" ? Dialogue.GiveUpMs : 0);
        Send(
            secondTime switch
            {
                "answered" => new Event.Answered(Turn, Verdict.Found, [new(Second, Certain: true)], default)
                {
                    AsksAgain = true,
                },
                "silent" => new Event.Misheard(Turn, NotHeard.Silence),
                "failed" => new Event.Completed(Turn, Succeeded: false),
                "unplugged" => new Event.FaultsChanged([Fault.NoMicrophone]),
                _ => new Event.Tick(),
            }
        );
        Assert.Equal(words, Saying);
    }

    [Fact]
    public void Every_doubtful_message_comes_with_its_warning()
    {
        Answer(Verdict.Maybe);
        Assert.StartsWith("maybe ", Saying);
        Send(new Event.Pressed(), new Event.Released());
        Assert.Equal("maybe time-unknown 20000", Saying);
    }

    [Fact]
    public void A_doubtful_message_after_a_found_one_is_not_counted_and_has_its_warning()
    {
        Listen();
        Send(
            new Event.Answered(Turn, Verdict.Found, [new(First, Certain: true), new(Second, Certain: false)], default)
        );
        Assert.Equal("found messages-1 found-end time-unknown 0", Saying);
        Send(new Event.Spoken(Turn));
        Assert.Equal("maybe time-unknown 20000", Saying);
    }

    [Fact]
    public void None_says_how_much_was_searched_and_owns_up_to_a_backlog_and_a_dead_radio()
    {
        Send(new Event.FaultsChanged([Fault.NoRadio, Fault.LowBattery]));
        Answer(Verdict.None, new Coverage(123 * 3600, 600));
        Assert.Equal(
            "about number-100 number-2 number-10 hours-3 none none-backlog none-advice fault-no-radio",
            Saying
        );
    }

    [Theory]
    [InlineData(false, "cut-short none-advice")]
    [InlineData(true, "cut-short maybe time-unknown 0")]
    public void A_search_that_was_cut_short_says_so_and_never_that_the_name_was_not_found(bool hasHit, string words)
    {
        Listen();
        Send(
            new Event.Answered(
                Turn,
                Verdict.Maybe,
                hasHit ? [new(First, Certain: false)] : [],
                default,
                Complete: false
            )
        );
        Assert.Equal(words, Saying);
    }

    [Fact]
    public void Next_goes_on_with_the_last_answer_and_again_repeats_its_warning_until_it_is_forgotten()
    {
        Answer(Verdict.Maybe);
        Order(Intent.Next);
        Assert.Equal("maybe time-unknown 20000", Saying);
        Order(Intent.Again);
        Assert.Equal("maybe time-unknown 20000", Saying);
        Wait(Dialogue.RememberMs);
        Order(Intent.Again);
        Assert.Equal("no-name", Saying);
    }

    [Fact]
    public void Earlier_and_later_reach_further_each_time_and_next_then_goes_on_with_the_answer()
    {
        Answer(Verdict.Found);
        (Intent Order, string Words)[] turns =
        [
            (Intent.Earlier, "not-recorded"),
            (Intent.Later, "later 8000"),
            (Intent.Later, "later 28000"),
            (Intent.Next, "next time-unknown 20000"),
            (Intent.Earlier, "earlier 0"),
        ];
        foreach ((Intent order, string words) in turns)
        {
            Order(order);
            Assert.Equal(words, Saying);
        }
    }

    [Fact]
    public void What_was_set_aside_is_spoken_of_and_plays_when_asked_for()
    {
        Listen();
        Send(new Event.Answered(Turn, Verdict.Found, [new(First, true)], default) { Further = [new(Second, false)] });
        Send(new Event.Spoken(Turn));
        Assert.Equal("further offer-watch", Saying);
        Order(Intent.Next);
        Assert.Equal("maybe time-unknown 20000", Saying);
    }

    [Fact]
    public void An_offer_that_nobody_takes_ends_with_the_question_forgotten()
    {
        Answer(Verdict.None);
        Send(new Event.Spoken(Turn));
        Send(new Event.Spoken(Turn));
        _requests.RemoveAll(request => request is Request.Forget);
        Wait(Dialogue.OfferMs);

        Assert.Equal(State.Idle, _dialogue.State);
        Assert.Contains(new Request.Forget(), _requests);
        Assert.Empty(_requests.OfType<Request.WatchLastName>());
    }

    [Fact]
    public void An_answer_to_an_earlier_question_is_never_played_for_a_later_one()
    {
        Listen();
        int earlier = Turn;
        Send(
            new Event.QuestionEnded(earlier),
            new Event.Pressed(),
            new Event.Answered(earlier, Verdict.Found, [new(First, Certain: true)], default)
        );
        Assert.Equal("chime-listen", Saying);
    }

    [Fact]
    public void A_search_that_fails_or_hangs_is_never_none()
    {
        Listen();
        Send(new Event.Completed(Turn, Succeeded: false));
        Assert.Equal("cannot-search", Saying);

        Listen();
        Send(new Event.QuestionEnded(Turn));
        Wait(Dialogue.GiveUpMs);
        Assert.Equal("cannot-search", Saying);
    }

    [Fact]
    public void It_asks_again_twice_and_then_rests()
    {
        Listen();
        foreach (string expected in new[] { "too-short", "too-short", "gave-up" })
        {
            Send(new Event.Misheard(Turn, NotHeard.TooShort));
            Assert.Equal(expected, Saying);
            Send(new Event.Spoken(Turn));
            Send(new Event.Spoken(Turn));
        }

        Assert.Equal(State.Idle, _dialogue.State);
    }

    [Fact]
    public void News_chimes_until_it_is_played_and_is_not_spent_on_a_missing_speaker()
    {
        Send(new Event.WatchesChanged(1, [new Announcement(1, First, Certain: true)]));
        Wait(1);
        Send(new Event.Spoken(Turn));
        Wait(Dialogue.NewsEveryMs);
        Assert.Equal(2, _requests.OfType<Request.Say>().Count(say => Words(say.Parts) == "chime-news news"));

        Send(new Event.Pressed(), new Event.Released(), new Event.FaultsChanged([Fault.NoSpeaker]));
        Send(new Event.Spoken(Turn), new Event.FaultsChanged([]));
        Assert.Equal(Lamp.SlowBlink, _dialogue.Lamp);

        Send(new Event.Pressed(), new Event.Released());
        Send(new Event.Spoken(Turn));
        Assert.Equal((Lamp.Steady, 1), (_dialogue.Lamp, _requests.OfType<Request.MarkPlayed>().Count()));
    }

    [Fact]
    public void A_stuck_button_and_its_release_clear_no_names()
    {
        Send(new Event.WatchesChanged(1, []), new Event.Pressed());
        Send(new Event.Spoken(Turn));
        Wait(Dialogue.OfferClearMs);
        Send(new Event.Misheard(Turn, NotHeard.Silence));
        Assert.Equal("offer-clear", Saying);
        Wait(10 * Dialogue.ClearHoldMs);
        Send(new Event.Released(), new Event.Pressed(), new Event.Released());
        Assert.Empty(_requests.OfType<Request.ClearWatches>());
    }

    [Theory]
    [InlineData("boot", 20, false, "just-now")]
    [InlineData("boot", 20 * 60, false, "about number-2 minutes-10 ago")]
    [InlineData("boot", 3 * 3600 + 600, false, "about hours-3 ago")]
    [InlineData("boot", 5 * 86_400, false, "about day-5 ago")]
    [InlineData("earlier", 600, false, "time-unknown")]
    [InlineData("earlier", 600, true, "month-3 day-12 oclock-0 number-10 minutes-6 around")]
    public void A_time_is_told_only_as_far_as_it_is_known_whatever_the_clock_did_since(
        string boot,
        int secondsAgo,
        bool verified,
        string expected
    )
    {
        var then = new Moment(boot, 1000, new DateTimeOffset(2031, 3, 11, 15, 16, 0, TimeSpan.Zero), verified);
        Assert.Equal(
            expected,
            Words(Wording.When(then, new Moment("boot", 1000 + 1000L * secondsAgo, DateTimeOffset.UnixEpoch, false)))
        );
    }

    [Fact]
    public void Every_prompt_that_can_be_asked_for_is_there()
    {
        var start = new Moment("boot", 0, DateTimeOffset.UnixEpoch, true);
        IEnumerable<Speech> parts = Enumerable
            .Range(0, 11_000)
            .SelectMany(n =>
                (Speech[])
                    [
                        .. Wording.Found(Math.Min(n, 100)),
                        .. Wording.None(new Coverage(n * (n % 2 == 0 ? 3600 : 1), n)),
                        .. Wording.None(new Coverage(n * 3600, 0)),
                        .. Wording.When(start.Plus(n * 3_660_000L), start),
                        .. Wording.When(start with { Verified = false }, start.Plus(30L * n * n)),
                    ]
            );
        IEnumerable<string> names = parts
            .Concat(
                Wording.Faults([
                    .. Enum.GetValues<Fault>(),
                    .. Enumerable.Range(1, 3).Select(n => new Alarm(Fault.NoRadio, n)),
                ])
            )
            .Cast<Speech.Prompt>()
            .Select(prompt => prompt.Name)
            .Concat(TabSeparated.Rows(Shipped.Path("prompts/prompts.tsv"), "name").Select(row => row.Fields[0]));
        Assert.All(names.Distinct(), name => Assert.InRange(Audio.Sound.Peak(Speaker.Prompt(name)), 0.2, 1));
    }

    private static string Words(Speech[] parts) =>
        string.Join(
            ' ',
            parts.Select(part =>
                part is Speech.Prompt prompt ? prompt.Name : $"{((Speech.Broadcast)part).Excerpt.Body.StartMs}"
            )
        );

    private void Send(params Event[] events)
    {
        var now = new Moment("boot", _nowMs, default, false);
        foreach (Event happened in events)
        {
            _requests.AddRange(_dialogue.Handle(happened, now));
        }
    }

    private void Wait(int ms)
    {
        _nowMs += ms;
        Send(new Event.Tick());
    }

    private void Order(Intent order)
    {
        Send(new Event.Pressed());
        Wait(ButtonTiming.HoldMs);
        Send(new Event.Spoken(Turn), new Event.Released());
        Send(new Event.Ordered(Turn, order));
    }

    private void Listen()
    {
        Send(new Event.Pressed(), new Event.Released());
        Send(new Event.Spoken(Turn));
    }

    private void Answer(Verdict verdict, Coverage coverage = default)
    {
        Listen();
        bool certain = verdict == Verdict.Found;
        QueuedMessage[] playlist = verdict == Verdict.None ? [] : [new(First, certain), new(Second, certain)];
        Send(new Event.Answered(Turn, verdict, playlist, coverage));
    }
}
