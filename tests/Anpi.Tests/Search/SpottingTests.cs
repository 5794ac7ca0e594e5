using Anpi.Search;

namespace Anpi.Tests;

public sealed class SpottingTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(1.0, 0, true)]
    [InlineData(1.25, 0, true)]
    [InlineData(0.8, 0, true)]
    [InlineData(1.0, 12, true)]
    [InlineData(1.7, 0, false)]
    [InlineData(1.0, 4, false)]
    public void A_partial_match_may_stretch_by_a_third_and_miss_one_frame_in_ten(
        double stretch,
        int missEvery,
        bool whole
    )
    {
        int[] codes = [.. Enumerable.Range(0, 40)];
        float[][] heard =
        [
            .. Enumerable
                .Range(-5, 80)
                .Select(frame =>
                    codes
                        .Select(code =>
                            frame >= 0
                            && (int)(frame / stretch) == code
                            && (missEvery == 0 || code % missEvery != missEvery - 1)
                                ? 1f
                                : 0
                        )
                        .ToArray()
                ),
        ];
        Assert.Equal(whole, PartialMatch.All(codes, heard).Any(match => match.Length >= 38));
    }

    [Fact]
    public void A_word_scores_as_in_the_papers_example_and_a_longer_one_wins_over_the_word_inside_it()
    {
        static double[][] Lattice(string phones) =>
            [
                .. Phonetics
                    .Phones.Parse(phones)
                    .SelectMany(phone => new[] { 0, 0, 0, phone })
                    .Select(phone =>
                        Enumerable
                            .Range(0, Phonetics.Phones.Count)
                            .Select(other => other == phone && phone > 0 ? 1.0 : 0)
                            .ToArray()
                    ),
            ];
        static Spot Find(string word, string heard) => Spotter.Find(Phonetics.Phones.Parse(word), Lattice(heard));

        Assert.Equal(3.8 / 4.5, Find("t a n a k a", "a n a g a").Share, tolerance: 1e-9);
        Assert.True(Find("s a i t o", "s a i t o").Score > Find("i t o", "s a i t o").Score);
    }

    [Fact]
    public void A_nickname_asks_for_the_full_name_and_another_name_does_not()
    {
        _scratch.Ingest(Sample.Broadcast);
        var watches = new WatchList(_scratch.Data);
        watches.AddNickname(
            watches.Add(Sample.Names[0], null, new Bookmark(0, 0, 0), []).Id,
            Sample.Question("nickname")
        );
        var reader = new RequestReader(
            Sample.Model,
            Sample.Judge,
            new RequestParser(RequestModel.Default),
            household: new Household(_scratch.Data, Sample.Model, Sample.Judge)
        );
        Answer Ask(string question) =>
            new Searcher(_scratch.Data, _scratch.Database, Sample.Judge, new SearchLimits()).Search(
                reader.Read(Sample.Question(question))
            );

        Assert.Equal(
            (Verdict.Found, Sample.Names[0], _scratch.Messages[0].Id),
            Ask("request-nickname") is var answer
                ? (answer.Verdict, answer.Through?.Watch.Name, answer.Hits[0].Message.Id)
                : default
        );
        Assert.All(["request", "request-no-name", "question-absent"], question => Assert.Null(Ask(question).Through));
    }
}
