using Anpi.Archive;
using Anpi.Phonetics;

namespace Anpi.Tests;

public class MessageSplitterTests
{
    private const string Sender = "みどりまちのおかべあきらさんから";
    private const string Addressee = "みなとまちのひらのまきさんえ";
    private const string Words = "みんなでがっこうにいます";

    private static string Text(IEnumerable<PhoneSlot> slots) => Kana.Spell(PhoneSlot.BestPhones(slots));

    private static List<Passage> Split(PhoneSlot[] slots) => Programme.Split(slots);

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
        List<Passage> passages = Split(Programme.Read([.. message, .. message, .. message, .. message]));
        Assert.Equal(
            Enumerable.Repeat(Text(Programme.Read(message)), 4),
            passages.Select(passage => Text(passage.Slots))
        );
    }

    [Fact]
    public void The_words_tell_messages_apart_when_a_narrow_band_spoils_the_phones_of_the_titles()
    {
        static PhoneSlot Spoilt(PhoneSlot slot) =>
            Phones.Name(slot.Best) == "s"
                ? slot with
                {
                    Guesses = [new(Phones.Parse("t")[0], 0.8f), new(slot.Best, 0.19f)],
                }
                : slot;
        object[] message = [Sender, 0.1, Addressee, 0.4, Words, 0.5];
        PhoneSlot[] slots = [.. Programme.Read([.. message, .. message]).Select(Spoilt)];

        Assert.Equal([slots.Length / 2, slots.Length / 2], Split(slots).Select(passage => passage.Slots.Length));
    }

    [Fact]
    public void Words_that_follow_a_pause_stay_with_their_address_though_they_begin_with_a_title()
    {
        object[] late = [Addressee, 1.1, "おとーさんがなくなりました", 2.0];
        object[] usual = ["おかべあきらさんえ", 0.5, Words, 2.0];
        List<Passage> passages = Split(Programme.Read([.. usual, .. late, .. usual]));

        Assert.Equal(Text(Programme.Read(late)), Text(passages[1].Slots));
    }

    [Theory]
    [InlineData("さん", 0.3, 0.6)]
    [InlineData("さま", 1.3, 1.5)]
    [InlineData("", 0.7, 0.9)]
    [InlineData("さんななじゅーにさい", 0.6, 1.0)]
    public void Each_name_of_a_list_has_its_own_heading_even_past_a_stop_in_the_middle(
        string ending,
        double between,
        double sentence
    )
    {
        object[] names = Programme.Names(12, ending, between);
        PhoneSlot[] slots = Programme.Read([
            Programme.Sheltered,
            sentence,
            .. names,
            4.0,
            .. names,
            sentence,
            Programme.Missing,
            sentence,
            .. names,
        ]);
        List<Passage> passages = Split(slots);
        Passage[] headings = [.. passages.Where(passage => passage.Placing.Part == Part.Heading)];

        Assert.Equal(
            [Text(Sample.Said(Programme.Sheltered)), Text(Sample.Said(Programme.Missing))],
            headings.Select(heading => Text(heading.Slots))
        );
        Assert.All(passages.Except(headings), entry =>
            Assert.Equal(headings.Last(heading => heading.Start < entry.Start).Range, entry.Placing.Heading)
        );
    }

    [Fact]
    public void A_list_has_no_heading_when_the_recording_began_within_it_or_after_a_long_break()
    {
        object[] names = Programme.Names(8, "さん", 0.7);
        List<Passage> passages = Split(
            Programme.Read([.. names, 1.0, Programme.Missing, 1.0, .. names, 90.0, .. names])
        );
        IEnumerable<bool> headed = passages
            .Where(passage => passage.Placing.IsInList)
            .Select(entry => entry.Placing.Heading is not null);

        Assert.Equal(Enumerable.Range(0, 24).Select(entry => entry / 8 == 1), headed);
    }

    [Fact]
    public void A_run_of_doubtful_phones_is_music_and_no_message() =>
        Assert.Empty(
            Split([
                .. Programme
                    .Read(Words)
                    .Select((slot, n) => slot with { Guesses = [new Guess(slot.Best, n < 2 ? 0.95f : 0.62f)] }),
            ])
        );

    [Fact]
    public void With_no_pause_to_cut_at_every_name_is_whole_in_some_message()
    {
        PhoneSlot[] slots = Programme.Read(string.Concat(Enumerable.Repeat("おかべあきらひらのまきにしだとおる", 40)));
        List<Passage> passages = Split(slots);

        Assert.All(passages, passage => Assert.InRange(passage.Range.LengthMs, 1, 44_000));
        Assert.All(slots[..^25].Zip(slots[25..]), name =>
            Assert.Contains(passages, passage => passage.Start <= name.First.Frame && name.Second.Frame < passage.End)
        );
    }

    [Fact]
    public void Starting_again_from_any_saved_place_ends_as_an_unbroken_run_does()
    {
        var random = new Random(1);
        string[] phrases = [Sender, Addressee, Words, Words, "おか", Programme.Sheltered];
        object[] Item() =>
            random.Next(6) == 0
                ? Programme.Names(random.Next(12), "さん", 0.6)
                : [random.GetItems(phrases, 1)[0], random.Next(30) == 0 ? 20 : 2.5 * Math.Pow(random.NextDouble(), 3)];
        PhoneSlot Received(PhoneSlot slot) =>
            slot.Frame / 300 % 7 == 3 ? slot with { Guesses = [new Guess(slot.Best, 0.55f)] } : slot;
        PhoneSlot[] slots = [.. Programme.Read([.. Enumerable.Range(0, 70).SelectMany(_ => Item())]).Select(Received)];
        static (TimeRange, int, Placing) Summary(Passage passage) =>
            (passage.Range, passage.Slots.Length, passage.Placing);

        List<Passage> unbroken = Split(slots);
        for (int stop = 0; stop < slots.Length; stop += 97)
        {
            MessageSplitter splitter = Programme.Splitter();
            List<Passage> before = splitter.Push(slots[..stop], slots[stop].Frame - random.Next(3));
            _ = splitter.Provisional();
            List<Passage> after = Programme.Split(slots, splitter.Resume, SplitterState.Parse(splitter.State.ToJson()));
            Assert.Equal(unbroken.Select(Summary), before.Concat(after).Select(Summary));
        }
    }
}
