using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Tests;

public class MessageSplitterTests
{
    private const string Sender = "みどりまちのおかべあきらさんから",
        Addressee = "みなとまちのひらのまきさんへ",
        Words = "みんなでがっこうにいます";

    private readonly WordDecoder _decoder = new();

    /// <summary>Kana, and the pauses between them in seconds.</summary>
    private static PhoneSlot[] Broadcast(params object[] script)
    {
        (List<PhoneSlot> slots, double at) = ([], 1);
        foreach (object part in script)
        {
            slots.AddRange(part is string kana ? Sample.Said(kana, at) : []);
            at = part is double pause ? at + pause : slots[^1].Frame / 50.0 + 0.1;
        }

        return [.. slots];
    }

    private Word[] WordsIn(PhoneSlot[] slots) => _decoder.Decode(slots, Language.OfBroadcasts());

    private List<Passage> Split(
        PhoneSlot[] slots,
        long resume = 0,
        Passage? last = null,
        Func<PhoneSlot[], Word[]>? words = null
    )
    {
        var segmenter = new MessageSplitter(resume, last, words ?? WordsIn);
        return
        [
            .. segmenter
                .Push(slots, 0)
                .Concat(segmenter.Finish(long.MaxValue))
                .GroupBy(passage => passage.Start)
                .Select(same => same.Last()),
        ];
    }

    private static string Text(IEnumerable<PhoneSlot> slots) => Kana.Spell(PhoneSlot.BestPhones(slots));

    [Theory]
    [InlineData(0.3, 0.6, 1.2)]
    [InlineData(1.0, 1.4, 2.5)]
    [InlineData(0.1, 0.4, 0.5)]
    public void Each_message_has_both_names_and_its_words_at_any_announcers_pace(
        double comma,
        double stop,
        double between
    )
    {
        object[] message = [Sender, comma, Addressee, stop, Words, between];
        List<Passage> passages = Split(Broadcast([.. message, .. message, .. message, .. message]));
        Assert.Equal(Enumerable.Repeat(Text(Broadcast(message)), 4), passages.Select(passage => Text(passage.Slots)));
    }

    [Fact]
    public void The_words_tell_messages_apart_when_a_narrow_band_spoils_the_phones_of_the_titles()
    {
        object[] message = [Sender, 0.1, Addressee, 0.4, Words, 0.5];
        PhoneSlot[] slots =
        [
            .. Broadcast([.. message, .. message])
                .Select(slot =>
                    Phones.Name(slot.Best) == "s"
                        ? slot with
                        {
                            Guesses = [new(Phones.Parse("t")[0], 0.8f), new(slot.Best, 0.19f)],
                        }
                        : slot
                ),
        ];

        Assert.Single(Split(slots, words: _ => []));
        Assert.Equal([slots.Length / 2, slots.Length / 2], Split(slots).Select(passage => passage.Slots.Length));
    }

    [Fact]
    public void A_run_of_doubtful_phones_is_music_and_no_message() =>
        Assert.Empty(
            Split([
                .. Broadcast(Words)
                    .Select((slot, n) => slot with { Guesses = [new Guess(slot.Best, n < 2 ? 0.95f : 0.62f)] }),
            ])
        );

    [Fact]
    public void With_no_pause_to_cut_at_every_name_is_whole_in_some_message()
    {
        PhoneSlot[] slots = Broadcast(string.Concat(Enumerable.Repeat("おかべあきらひらのまきにしだとおる", 40)));
        List<Passage> passages = Split(slots);

        Assert.All(passages, passage => Assert.InRange(passage.End - passage.Start, 1, 25 * 50));
        Assert.All(slots[..^25].Zip(slots[25..]), name =>
            Assert.Contains(passages, passage => passage.Start <= name.First.Frame && name.Second.Frame < passage.End)
        );
    }

    [Fact]
    public void Starting_again_from_any_saved_place_ends_as_an_unbroken_run_does()
    {
        var random = new Random(1);
        PhoneSlot[] slots = Broadcast([
            .. Enumerable
                .Range(0, 60)
                .SelectMany(_ =>
                    new object[]
                    {
                        random.GetItems([Sender, Addressee, Words, Words, "おか"], 1)[0],
                        2.5 * Math.Pow(random.NextDouble(), 4),
                    }
                ),
        ]);
        List<Passage> unbroken = Split(slots);
        for (int stop = 0; stop < slots.Length; stop += 71)
        {
            var segmenter = new MessageSplitter(0, null, WordsIn);
            List<Passage> before = segmenter.Push(slots[..stop], slots[stop].Frame - random.Next(3));
            IEnumerable<Passage> all = before
                .Concat(Split(slots, segmenter.Resume, before.LastOrDefault()))
                .GroupBy(passage => passage.Start)
                .Select(same => same.Last());
            Assert.Equal(
                unbroken.Select(p => (p.Start, p.End, p.Slots.Length)),
                all.Select(p => (p.Start, p.End, p.Slots.Length))
            );
        }
    }
}
