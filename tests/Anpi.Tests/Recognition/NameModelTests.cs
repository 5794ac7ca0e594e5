using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Tests;

public class NameModelTests
{
    private static readonly NameModel Model = NameModel.Default;

    [Fact]
    public void From_every_state_what_may_follow_adds_up_to_one()
    {
        var random = new Random(1);
        foreach (
            int state in Enumerable
                .Range(0, 2000)
                .Select(n => n <= NameModel.AfterName ? n : random.Next(Model.StateCount))
        )
        {
            Assert.Equal(
                1,
                Enumerable.Range(0, NameModel.Exit + 1).Sum(symbol => Model.Next(state, symbol).Probability),
                1e-3
            );
        }
    }

    [Fact]
    public void A_common_name_is_likelier_than_a_rare_one_and_a_foreign_one_is_possible()
    {
        double[] priors =
        [
            .. "スズキヒロシ ヒラノマキコ グエンティホア".Split().Select(name => Model.Prior(Said(name)).AsName),
        ];
        Assert.Equal(priors.OrderDescending(), priors);
        Assert.True(priors[^1] > 0);
    }

    [Fact]
    public void A_surname_alone_is_half_a_name_and_a_phrase_is_none()
    {
        Assert.True(Model.Prior(Said("ニシムラ")).IsHalf > 0.8);
        Assert.True(Model.Prior(Said("ニシムラマサヒコ")).IsHalf < 0.01);
        Assert.True(Model.Prior(Said("レンラククダサイ")).IsWord > 0.8);
    }

    [Fact]
    public void A_window_scores_each_name_as_the_sum_over_all_its_alignments()
    {
        var random = new Random(2);
        for (int round = 0; round < 30; round++)
        {
            var heard = new Likelihoods(Blurred("サトノ", random), ErrorModels.Default.Radio);
            double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => 0.1 + random.NextDouble())];
            var window = new NameWindow(heard, Draw(heard.Count), Draw(heard.Count + 1), Draw(heard.Count + 1));
            Pronunciation[] names = [.. "サト サトー ノ サノ ト".Split().Select(Said)];
            foreach ((Pronunciation name, double score) in names.Zip(window.Score(names)))
            {
                double naive = Enumerable
                    .Range(0, heard.Count + 1)
                    .Sum(at => window.Begins[at] * Paths(window, name.Symbols, at, hasBegun: false));
                Assert.Equal(1, score / naive, 1e-9);
            }
        }
    }

    [Theory]
    [InlineData("ミナトマチノヒラノマキコサンエ", "ヒラノマキコ")]
    [InlineData("オカベアキラサン", "オカベアキラ")]
    public void The_posteriors_of_all_names_across_a_step_add_up_to_one_and_the_one_read_has_most(
        string said,
        string name
    )
    {
        var heard = new Likelihoods(Sample.Said(said), ErrorModels.Default.Radio);
        NameMarks marks = new NameLattice(Model).Mark(heard);
        int middle = heard.StepOf(Sample.Said(said[..(said.IndexOf(name, StringComparison.Ordinal) + 3)]).Length);
        NameWindow window = new NameWindow(heard, marks.Scales, marks.Begins, marks.Ends).Across(middle);

        (Pronunciation[] names, double total) = NameDecoder.Decode(Model, window, count: 20);
        Assert.Equal(name, names[0].ToString());
        Assert.Equal(1, total, 0.03);
        Assert.InRange(window.Score(names)[0] * Model.Prior(names[0]).AsName, 0.8, 1.03);
        Assert.Equal(1, marks.Names, 0.1);
    }

    [Fact]
    public void Neither_the_beam_nor_storing_changes_a_name_s_score_by_much()
    {
        var random = new Random(3);
        Pronunciation[] name = [Said("ヒラノマキコ")];
        for (int round = 0; round < 4; round++)
        {
            var heard = new Likelihoods(Blurred("ノヒラノマキコサン", random), ErrorModels.Default.Radio);
            double Nats(NameMarks marks) =>
                Math.Log(new NameWindow(heard, marks.Scales, marks.Begins, marks.Ends).Score(name)[0]);
            double wide = Nats(new NameLattice(Model, beam: 1e-9).Mark(heard));
            byte[] stored = new NameLattice(Model).Mark(heard).Encode();

            Assert.Equal(wide, Nats(NameMarks.Decode(stored, heard)!), 0.3);
            Assert.Null(NameMarks.Decode(stored[1..], heard));
        }
    }

    [Fact]
    public void Phones_that_no_path_in_the_beam_explains_still_get_usable_marks()
    {
        PhoneSlot[] slots =
        [
            .. Phones.Parse("a py gy q my by N hy a").Select(phone => new PhoneSlot(0, [new Guess(phone, 1)], 0)),
        ];

        NameMarks marks = new NameLattice(Model, beam: 1e-2).Mark(new Likelihoods(slots, ErrorModels.Default.Radio));

        Assert.All(marks.Scales, scale => Assert.InRange(scale, 1e-20, 100));
    }

    private static Pronunciation Said(string kana) => Pronunciation.Of(Kana.Pronounce(kana))[0].Way;

    private static PhoneSlot[] Blurred(string kana, Random random) =>
        [
            .. Sample
                .Said(kana)
                .Select(slot =>
                    slot with
                    {
                        Guesses = [new(slot.Best, 0.7f), new((byte)random.Next(1, Phones.Count), 0.25f)],
                    }
                ),
        ];

    /// <summary>Every way to go on from a boundary, one by one.</summary>
    private static double Paths(NameWindow window, string rest, int at, bool hasBegun)
    {
        Likelihoods heard = window.Heard;
        double sum =
            rest == "" ? window.Ends[at] : heard.Unheard(at)[rest[0]] * Paths(window, rest[1..], at, hasBegun: true);
        if (at < heard.Count && hasBegun)
        {
            sum += heard.Skip(at) / window.Scales[at] * Paths(window, rest, at + 1, hasBegun);
        }

        if (at < heard.Count && rest != "")
        {
            sum += heard.Fits(at)[rest[0]] / window.Scales[at] * Paths(window, rest[1..], at + 1, hasBegun: true);
        }

        return sum;
    }
}
