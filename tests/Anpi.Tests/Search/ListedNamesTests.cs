using Anpi.Archive;
using Anpi.Manuscripts;
using Anpi.Phonetics;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class ListedNamesTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Searcher _searcher;

    public ListedNamesTests()
    {
        _scratch.Import(
            "radio",
            "みなとまちのひらのまきこさんへ",
            "みどりまちのおかべあきらさんへ",
            "あさひまちのにしむらまさひこさんへ"
        );
        _searcher = new Searcher(
            _scratch.Data,
            _scratch.Database,
            Sample.Judge,
            new SearchLimits(),
            new LatestText(_scratch.Data)
        );
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("ひらのとおる")]
    [InlineData("にしむらまさひろ")]
    [InlineData("ふじもりなつこ")]
    public void A_listed_name_that_was_never_broadcast_gains_nothing(string name)
    {
        Question[] questions = [Question.Typed(name), Question.Heard(Sample.Said(name))];
        double typed = _searcher.Search(questions[0]).Hits[0].Confidence;
        List(name, "おかべあきら");

        Assert.True(_searcher.Search(questions[0]).Hits[0].Confidence <= typed);
        Assert.All(questions, question => Assert.NotEqual(Verdict.Found, _searcher.Search(question).Verdict));
    }

    [Theory]
    [InlineData("にしむら")]
    [InlineData("にしむらまさ")]
    public void Half_a_name_is_not_completed_from_the_list(string said)
    {
        List("にしむらまさひこ");
        Assert.Equal(Verdict.Maybe, _searcher.Search(Question.Heard(Sample.Said(said))).Verdict);
    }

    [Fact]
    public void A_list_added_later_makes_a_badly_heard_question_surer_of_what_was_recorded_before()
    {
        var question = Question.Heard([
            .. Sample
                .Said("ひらのまきこ")
                .Select(
                    (slot, n) =>
                        n is 0 or 4 or 8
                            ? slot with
                            {
                                Guesses = [new(Phones.Parse("t")[0], 0.9f), new(slot.Best, 0.04f)],
                            }
                            : slot
                ),
        ]);
        double before = _searcher.Search(question).Hits[0].Confidence;
        List("ひらのまきこ", "おかべあきら");
        Answer after = _searcher.Search(question);

        Assert.Equal("ヒラノマキコ", after.Understood?.Kana);
        Assert.True(after.Hits[0].Confidence > before);
    }

    [Fact]
    public void A_message_that_another_listed_name_fits_better_is_less_likely_to_be_about_the_one_asked_for()
    {
        var question = Question.Typed("にしむらまさきこ");
        double before = _searcher.Search(question).Hits[0].Confidence;
        List("にしむらまさひこ");

        Assert.InRange(_searcher.Search(question).Hits[0].Confidence, 0, before / 2);
    }

    private void List(params string[] names) =>
        new ManuscriptShelf(_scratch.Data.Manuscripts).Add(
            ManuscriptFile.Read(_scratch.Text("list.csv", "ふりがな\n" + string.Join('\n', names)))
        );
}
