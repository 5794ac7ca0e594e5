using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Search;

namespace Anpi.Tests;

public class SearchTests
{
    private static Message Message(long id, string kana) =>
        new(id, 1, RecordingKind.Radio, "radio", id * 20_000, id * 20_000 + 15_000, Sample.Said(kana, id * 20));

    private static Answer Ask(string name, double hours, params string[] broadcasts)
    {
        var question = Question.Typed(name);
        List<Hit> hits = Sample.Judge.Rank(
            Sample.Judge.Seek(question),
            [.. broadcasts.Select((kana, n) => Match.Best(Message(n, kana), Sample.Judge.Matchers(question))!)],
            Judge.NamesIn(hours, counted: 0)
        );
        using var scratch = new Scratch();
        return new Answer(hits, default)
        {
            Playlist = Playlist.Of(
                hits,
                new Surroundings(new Messages(scratch.Database)),
                new Chronology(scratch.Data)
            ),
        };
    }

    [Theory]
    [InlineData("ひらのまきこ", "みなとまちのひらのまきこさんへ", true)]
    [InlineData("いのうえけいこ", "みなとまちのいのーえけーこさんへ", true)]
    [InlineData("ひらのまきこ", "みなとまちのひらのとおるさんへ", false)]
    [InlineData("ひらのまきこ", "みなとまちのおかべまきこさんへ", false)]
    [InlineData("ひらのまきこ", "ひらのとおるさんからおかべまきこさんへ", false)]
    [InlineData("にしむらけん", "みなとまちのにしむらけんじさんへ", false)]
    [InlineData("にしむらまさこ", "みなとまちのにしむらまさしさんへ", false)]
    public void Only_the_whole_name_is_found(string name, string broadcast, bool found) =>
        Assert.Equal(found, Ask(name, 1, broadcast).Verdict == Verdict.Found);

    [Theory]
    [InlineData("にしむら")]
    [InlineData("まさひこ")]
    public void Half_a_name_is_a_fair_question_with_several_uncertain_answers(string name)
    {
        Answer answer = Ask(
            name,
            0.25,
            "みなとまちのにしむらまさひこさんへぶじです",
            "みどりまちのおかべあきらさんへ",
            "あさひまちのにしむらまさひこさんへれんらくをください"
        );
        Assert.Equal(Verdict.Maybe, answer.Verdict);
        Assert.Equal([0, 2], answer.Playlist.Items.Select(item => item.Hit.Message.Id).Order());
    }

    [Fact]
    public void A_short_surname_that_was_broadcast_is_never_none_however_large_the_archive() =>
        Assert.Equal(Verdict.Maybe, Ask("おか", 700, "みなとしからおかまさひこさんへ").Verdict);

    [Fact]
    public void Garbled_sound_is_never_found_however_much_is_forgiven_for_bad_reception()
    {
        var random = new Random(1);
        var question = Question.Typed("ひらのまきこ");
        Guess[] Guesses(int n) =>
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(rank => new Guess(
                        (byte)(n % 2 == 0 ? random.Next(8, 27) : random.Next(1, 6)),
                        0.35f - 0.1f * rank
                    )),
            ];
        Assert.All(Enumerable.Range(0, 300), id =>
            Assert.NotEqual(
                Verdict.Found,
                Sample
                    .Judge.Rank(
                        Sample.Judge.Seek(question),
                        [
                            Match.Best(
                                Message(id, "あ") with
                                {
                                    Slots =
                                    [
                                        .. Enumerable.Range(0, 60).Select(n => new PhoneSlot(4 * n, Guesses(n), 0)),
                                    ],
                                },
                                Sample.Judge.Matchers(question)
                            )!,
                        ],
                        Judge.NamesIn(hours: 0.25, counted: 0)
                    )[0]
                    .Verdict
            )
        );
    }

    [Fact]
    public void The_same_near_match_is_worth_less_in_a_larger_archive() =>
        Assert.True(
            Ask("ひらのまきこ", 100, "ひらのまみこさんへ").Hits[0].Confidence
                < Ask("ひらのまきこ", 0.25, "ひらのまみこさんへ").Hits[0].Confidence
        );

    [Fact]
    public void Repeats_play_once_and_distinct_messages_newest_first_even_when_only_the_ending_differs()
    {
        const string Opening = "みどりまちのおかべあきらさんからみなとまちのひらのまきこさんへけがは";
        Answer answer = Ask(
            "ひらのまきこ",
            1,
            Opening + "ありません",
            Opening + "あります",
            Opening + "ありません",
            "にしむらけんじさんへ"
        );
        Assert.Equal([2, 1], answer.Playlist.Items.Select(item => item.Hit.Message.Id));
    }
}
