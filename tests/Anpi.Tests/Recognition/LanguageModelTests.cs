using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Tests;

public sealed class LanguageModelTests : IDisposable
{
    private const int Tokens = 12;

    private readonly Scratch _scratch = new();

    private static WordModel Model => WordModel.Default;

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void After_any_history_the_probabilities_sum_to_one_and_survive_arpa(int seed)
    {
        var random = new Random(seed);
        int Token() => random.Next(NGram.FirstWord, random.Next(NGram.FirstWord + 1, Tokens));
        var model = NGram.Estimate(
            Enumerable
                .Range(0, 40)
                .Select(_ =>
                    Enumerable
                        .Range(0, random.Next(6))
                        .Select(_ => random.Next(5) == 0 ? ~Token() : Token())
                        .Append(NGram.End)
                        .ToArray()
                ),
            Tokens
        );
        string[] names = [.. Enumerable.Range(0, Tokens).Select(token => $"語{token}")];
        var text = new StringWriter();
        Arpa.Write(text, model, names);
        NGram back = Arpa.Read(
            _scratch.Text("model.arpa", text.ToString()),
            names.Index().ToDictionary(name => name.Item, name => name.Index)
        );

        Assert.All(
            from older in Enumerable.Range(0, Tokens)
            from last in Enumerable.Range(0, Tokens)
            select (older, last),
            history =>
            {
                Assert.Equal(
                    1,
                    Enumerable
                        .Range(1, Tokens - 1)
                        .Sum(token => Math.Exp(model.LogProbability(history.older, history.last, token))),
                    tolerance: 1e-4
                );
                Assert.All(Enumerable.Range(1, Tokens - 1), token =>
                    Assert.Equal(
                        model.LogProbability(history.older, history.last, token),
                        back.LogProbability(history.older, history.last, token),
                        tolerance: 1e-4f
                    )
                );
            }
        );
    }

    [Fact]
    public void An_arpa_file_backs_off_as_the_format_says_and_a_cut_one_is_refused()
    {
        const string Text = "\\data\\\nngram 1=2\nngram 2=1\n\n\\1-grams:\n-1 a -0.5\n-2 b\n\n\\2-grams:\n-0.25 a a\n";
        Dictionary<string, int> names = new() { ["a"] = 4, ["b"] = 5 };
        NGram model = Arpa.Read(_scratch.Text("a.arpa", Text + "\\end\\\n"), names);

        Assert.Equal(
            [-0.25, -2.5, -1],
            new[] { (4, 4), (4, 5), (5, 4) }.Select(pair =>
                Math.Round(model.LogProbability(5, pair.Item1, pair.Item2) / Math.Log(10), 4)
            )
        );
        Assert.Contains(
            "stops before",
            Assert.Throws<BadInputException>(() => Arpa.Read(_scratch.Text("b.arpa", Text), names)).Message
        );
    }

    [Fact]
    public void The_vocabulary_has_names_and_places_as_classes_and_twenty_thousand_words_besides()
    {
        Dictionary<string, int> sizes = Model
            .Lexicon.Words.ToArray()
            .CountBy(word => Model.ClassOf(word.Token))
            .ToDictionary();
        string[] names = [Term.Surname, Term.GivenName, Term.Place];

        Assert.All(names, name => Assert.InRange(sizes[name], 5000, 100_000));
        Assert.InRange(sizes.Where(size => !names.Contains(size.Key)).Sum(size => size.Value), 20_000, 100_000);
    }

    [Fact]
    public void An_unknown_word_gets_the_mean_probabilities_of_its_part_of_speech()
    {
        Lexicon.Word unknown = Model.Register(Term.Name("ヌペロギ", Term.Surname));
        Lexicon.Word[] known =
        [
            .. Model.Lexicon.Words.ToArray().Where(word => Model.ClassOf(word.Token) == Term.Surname),
        ];
        double After(int token, Lexicon.Word word) =>
            Math.Exp(Model.Broadcast.LogProbability(NGram.None, token, word.Token) + (double)word.Share);

        // Equation 3 with no history, and equation 7 with one.
        Assert.All([NGram.None, NGram.Start, Model.Numbers[WordModel.ClassName(Term.Place)]], token =>
            Assert.Equal(1, After(token, unknown) / known.Average(word => After(token, word)), tolerance: 0.02)
        );
    }

    [Fact]
    public void Em_finds_the_weight_that_the_words_were_drawn_with() =>
        Assert.Equal(
            0.3,
            Adaptation.BestWeight([
                .. Enumerable.Repeat((0.5, 1e-9), 70),
                .. Enumerable.Repeat((1e-9, 0.1), 30),
                .. Enumerable.Repeat((0.2, 0.2), 50),
            ]),
            tolerance: 1e-3
        );

    [Fact]
    public void A_run_of_a_manuscripts_words_raises_the_next_one_and_never_lowers_any()
    {
        Term[] sentence = Term.Sentences("給水車は午後に北の広場へ来る予定です").Single();
        float[] Scores(AdaptationLevel level)
        {
            var adaptation = new Adaptation(Model, [sentence], level);
            var language = Language.OfBroadcasts(adaptation);
            History history = History.Start;
            return
            [
                .. sentence
                    .Select(term =>
                        adaptation
                            .Lexicon.Homophones(term.Kana)
                            .ToArray()
                            .Single(id => adaptation.Lexicon.Text(id).Written == term.Written)
                    )
                    .Select(id =>
                        language.Next(
                            history,
                            adaptation.Lexicon.Words[id].Token,
                            (float)adaptation.Lexicon.Words[id].Share,
                            NGram.FirstWord + id,
                            0,
                            out history
                        )
                    ),
            ];
        }

        float[] without = Scores(AdaptationLevel.TimeDependent);
        float[] with = Scores(AdaptationLevel.WordPositions);
        Assert.All(without.Zip(with), pair => Assert.True(pair.Second >= pair.First));
        Assert.Equal(without[0], with[0]);
        Assert.Equal(
            Adaptation.MostLikely * (1 - Math.Exp(-Adaptation.Growth * 4)),
            Math.Exp(with[3]),
            tolerance: 1e-4
        );
    }
}
