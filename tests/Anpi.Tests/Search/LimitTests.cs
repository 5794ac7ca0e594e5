using Anpi.Archive;
using Anpi.Index;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class LimitTests : IDisposable
{
    private const string Name = "ひらのまきこ";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_search_that_runs_out_of_time_says_so_and_is_never_none()
    {
        _scratch.Import("radio", "おかべあきらさんへ");

        Assert.Equal(
            (Verdict.None, true),
            _scratch.Search(Name) is var whole ? (whole.Verdict, whole.Complete) : default
        );
        Assert.Equal(
            (Verdict.Maybe, false),
            _scratch.Search(Name, new SearchLimits(Milliseconds: 0)) is var cut ? (cut.Verdict, cut.Complete) : default
        );
    }

    [Fact]
    public void More_matching_messages_than_the_memory_holds_cut_the_answer_short()
    {
        _scratch.Import(
            "radio",
            Enumerable.Repeat(Name + "さんへ" + string.Concat(Enumerable.Repeat("おげんきですか", 100)), 40)
        );

        Assert.Equal(
            (Verdict.Found, 40, true),
            _scratch.Search(Name) is var whole ? (whole.Verdict, whole.Hits.Count, whole.Complete) : default
        );
        Assert.Equal(
            (Verdict.Found, false),
            _scratch.Search(Name, new SearchLimits(SearchLimits.LeastMegabytes)) is var cut
                ? (cut.Verdict, cut.Complete)
                : default
        );
    }

    [Fact]
    public void Hundreds_of_repeats_do_not_crowd_out_another_message_about_the_person()
    {
        _scratch.Import(
            "radio",
            [Name + "さんへびょういんにいます", .. Enumerable.Repeat(Name + "さんへれんらくをください", 500)]
        );

        Assert.Equal([5_000_000, 0], _scratch.Search(Name).Playlist.Items.Select(item => item.Hit.Message.StartMs));
    }

    [Fact]
    public void A_very_long_question_is_found_by_its_most_telling_stretch()
    {
        const string Sentence =
            "みなとまちのだいにしょうがっこうのたいいくかんにかぞくぜんいんでひなんしていますのでこれをきいたらきてください";
        _scratch.Import("radio", "おかべあきらさんへ", Sentence);

        Assert.Equal(10_000, _scratch.Search(Sentence).Hits[0].Message.StartMs);
    }

    [Fact]
    public void Rescoring_allocates_nothing_for_a_message_but_its_place_in_the_list()
    {
        _scratch.Ingest(Sample.Message(3));
        var firstPass = new FirstPass(_scratch.Data, _scratch.Database, cacheBytes: 0);
        var searcher = new SoundSearch(_scratch.Database, Sample.Judge, new SearchLimits(), firstPass);
        PosteriorMatcher[] matchers = Sample.Judge.Matchers(Question.Typed(Sample.Names[3]));
        Candidate[] candidates =
        [
            .. Enumerable.Repeat(new Candidate(new Messages(_scratch.Database).LastId(), 0), 1000),
        ];
        long Allocated() =>
            _scratch.Database.Read(() =>
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                Assert.Equal(1000, searcher.Rescored(matchers, candidates).Length);
                return GC.GetAllocatedBytesForCurrentThread() - before;
            });

        Assert.InRange(Math.Min(Allocated(), Allocated()), 0, 1000 * 80);
    }
}
