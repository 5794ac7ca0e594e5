using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Recognition;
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

    [Fact]
    public void The_vector_alignment_scores_as_a_naive_one_does()
    {
        var random = new Random(1);
        var tolerance = new Tolerance(
            1,
            1,
            Confusion: 0.1,
            FeatureWeight: 0.5,
            AcousticWeight: 1,
            Deletion: 0.02,
            Insertion: 0.03,
            Weakness: 1,
            Length: 0.6,
            Rarity: 0.5
        );
        var confusions = new Confusions(tolerance, ErrorModels.Default.Radio.Shares);
        PhoneSlot[] Slots(int count) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(n => new PhoneSlot(
                        n,
                        [
                            new((byte)random.Next(1, 9), 0.3f + 0.4f * random.NextSingle()),
                            new((byte)random.Next(9, 14), 0.3f * random.NextSingle()),
                        ],
                        random.NextSingle()
                    )),
            ];
        static double Skip(PhoneSlot slot, double unseen) => Math.Log(1 - slot.Presence + unseen * slot.Presence);
        static double Sureness(PhoneSlot slot) => Phones.IsVowel(slot.Best) ? 2 * slot.Long - 1 : 0;
        double Same(PhoneSlot a, PhoneSlot b) =>
            Math.Log(
                (1 + tolerance.Length * Math.Min(0, Sureness(a) * Sureness(b)))
                    * a.Guesses.Sum(x =>
                        b.Guesses.Sum(y => x.Probability * y.Probability * confusions.Of(x.Phone)[y.Phone])
                    )
            );
        for (int round = 0; round < 100; round++)
        {
            (PhoneSlot[] name, PhoneSlot[] message) = (Slots(random.Next(3, 14)), Slots(random.Next(8, 30)));
            double[,] best = new double[name.Length + 1, message.Length + 1];
            for (int i = 1; i <= name.Length; i++)
            {
                for (int j = 0; j <= message.Length; j++)
                {
                    best[i, j] = Math.Max(
                        best[i - 1, j] + Skip(name[i - 1], tolerance.Deletion),
                        j == 0
                            ? -1e9
                            : Math.Max(
                                best[i - 1, j - 1] + Same(name[i - 1], message[j - 1]),
                                best[i, j - 1] + Skip(message[j - 1], tolerance.Insertion)
                            )
                    );
                }
            }

            Assert.Equal(
                Enumerable.Range(0, message.Length + 1).Max(j => best[name.Length, j]),
                new PosteriorMatcher(new Reading("", name), confusions, 1).Align(message)!.Score,
                tolerance: 1e-3
            );
        }
    }
}
