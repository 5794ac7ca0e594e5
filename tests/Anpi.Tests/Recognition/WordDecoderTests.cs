using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Tests;

public class WordDecoderTests
{
    private readonly WordDecoder _decoder = new();

    [Fact]
    public void A_message_becomes_words_with_times_and_confidences()
    {
        Word[] words = _decoder.Decode(Recogniser.Recognise(Sample.Model, Sample.Message(3)), Language.OfBroadcasts());

        Assert.Matches("さんから.*ミズタニケンイチさんへ。どこにいるか教えてください。$", Word.Text(words));
        Assert.InRange(words[0].StartMs, 600, 900);
        Assert.InRange(Sample.Message(3).Length / 16 - words[^1].EndMs, 500, 1000);
        Assert.All(words.Zip(words.Skip(1)), pair =>
            Assert.InRange(pair.First.EndMs, pair.First.StartMs, pair.Second.StartMs)
        );
        Assert.InRange(words.Average(word => word.Confidence), 0.6, 1);
    }

    [Fact]
    public void A_name_in_no_dictionary_passes_through_as_kana() =>
        Assert.Contains(
            "テムリグサケベ",
            _decoder
                .Decode(Sample.Said("あさひまちのてむりぐさけべさんから"), Language.OfBroadcasts())
                .Select(word => word.Term.Written)
                .Aggregate(string.Concat)
        );

    [Fact]
    public void A_vowel_that_merges_with_the_one_before_is_still_a_word() =>
        Assert.Equal(
            "ことを知りました。",
            Word.Text(_decoder.Decode(Sample.Said("ことをしりました"), Language.OfBroadcasts()))
        );

    [Fact]
    public void A_manuscript_teaches_a_word_and_mends_its_misheard_phone()
    {
        PhoneSlot[] slots =
        [
            .. Sample
                .Said("あさひまちのぬべろぎたきおさんから")
                .Select(slot =>
                    Phones.Name(slot.Best) == "b"
                        ? slot with
                        {
                            Guesses = [new(slot.Best, 0.7f), new(Phones.Parse("p")[0], 0.29f)],
                        }
                        : slot
                ),
        ];
        Term[] listed = [Term.Name("ヌペロギ", Term.Surname), Term.Name("タキオ", Term.GivenName)];
        string Heard(AdaptationLevel level) =>
            Word.Text(
                _decoder.Decode(slots, Language.OfBroadcasts(new Adaptation(WordModel.Default, [listed], level)))
            );

        Assert.DoesNotContain("ヌペロギ", Heard(AdaptationLevel.WordPositions));
        Assert.Contains("ヌペロギタキオさん", Heard(AdaptationLevel.UnknownWords));
    }

    [Fact]
    public void With_no_pruning_to_speak_of_it_finds_the_best_sentence_as_trying_every_one_does()
    {
        var random = new Random(1);
        string[] kana = ["カ", "カキ", "キタ", "タ", "タカ", "キ"];
        var model = NGram.Estimate(
            Enumerable
                .Range(0, 20)
                .Select(_ =>
                    (int[])[.. Enumerable.Range(0, 3).Select(_ => NGram.FirstWord + random.Next(6)), NGram.End]
                ),
            NGram.FirstWord + 6
        );
        var words = new WordModel(
            ["", "<s>", "</s>", "<unk>", .. kana],
            MappedArrayFile.Of<int>([]),
            Lexicon.Of([.. kana.Select((word, n) => new Headword(word, word, NGram.FirstWord + n, 0, -n))]),
            [model]
        );
        var decoder = new WordDecoder(
            new Decoding(LanguageWeight: 1, Deletion: 500, Width: 60, Paths: 5000, WordEnds: 100)
        );
        IEnumerable<int[]> Sentences(int morae) =>
            morae == 0
                ?
                [
                    [],
                ]
                : Enumerable
                    .Range(0, 6)
                    .Where(n => kana[n].Length <= morae)
                    .SelectMany(n => Sentences(morae - kana[n].Length).Select(rest => (int[])[n, .. rest]));
        for (int round = 0; round < 20; round++)
        {
            PhoneSlot[] slots =
            [
                .. Enumerable
                    .Range(0, 8)
                    .Select(n =>
                    {
                        float share = 0.2f + 0.6f * random.NextSingle();
                        byte[] pair = Phones.Parse(n % 2 == 0 ? "k t" : "a i");
                        return new PhoneSlot(4 * n, [new(pair[0], share), new(pair[1], 1 - share)], 0);
                    }),
            ];
            double Score(int[] sentence)
            {
                float[] fits = new float[Lexicon.Symbols];
                int[] tokens = [NGram.None, NGram.Start, .. sentence.Select(n => NGram.FirstWord + n), NGram.End];
                return Enumerable
                        .Range(2, tokens.Length - 2)
                        .Sum(at => model.LogProbability(tokens[at - 2], tokens[at - 1], tokens[at]))
                    + sentence
                        .SelectMany(n => Lexicon.Spellings(kana[n])[0])
                        .Zip(slots, (symbol, slot) => 0 * SlotFits.Write(slot, fits) + fits[symbol])
                        .Sum();
            }

            Assert.Equal(
                Sentences(4).MaxBy(Score)!.Select(n => kana[n]),
                decoder.Decode(slots, new Language(words, [model])).Select(word => word.Term.Kana)
            );
        }
    }

    [Fact]
    public void Any_slots_at_all_decode()
    {
        var random = new Random(1);
        var language = Language.OfBroadcasts(new Adaptation(WordModel.Default, Term.Sentences("給水車が来ます")));
        Assert.All(Enumerable.Range(0, 40), count =>
        {
            PhoneSlot[] slots =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(n => new PhoneSlot(
                        n * (1 + count),
                        [new((byte)random.Next(1, Phones.Count), random.NextSingle())],
                        random.NextSingle()
                    )),
            ];
            Assert.All(_decoder.Decode(slots, language), word => Assert.InRange(word.Confidence, 0, 1));
        });
    }

    [Theory]
    [InlineData("１，２００人", "センニヒャクニン")]
    [InlineData("避難所は15か所", "ヒナンショワジューゴカショ")]
    public void Numbers_in_a_text_are_read_as_numbers(string text, string kana) =>
        Assert.Equal(kana, string.Concat(Term.Sentences(text).Single().Select(term => term.Kana)));
}
