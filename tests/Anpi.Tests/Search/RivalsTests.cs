using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Search;

namespace Anpi.Tests;

public class RivalsTests
{
    [Theory]
    [InlineData("かわしんじ", "みなとまちのいしかわしんじさんへ", "イシカワシンジ")]
    [InlineData("にしむらあきお", "にしむらあきこさん", "ニシムラアキコ")]
    [InlineData("はしゆみ", "たかはしゆみさんおさがしています", "タカハシユミ")]
    public void A_name_that_another_fits_better_is_not_found_and_the_other_is_shown(
        string asked,
        string read,
        string heardAs
    )
    {
        Hit hit = Ask(Question.Typed(asked), Sample.Said(read))[0];
        Assert.NotEqual(Verdict.Found, hit.Verdict);
        Assert.Equal(heardAs, hit.HeardAs);
    }

    [Theory]
    [InlineData("ぐえんてぃほあ", "みなとまちのぐえんてぃほあさんへ")]
    [InlineData("すずきひろし", "すずきひろしさん")]
    [InlineData("ひらのまきこ", "ひらのまきこ")]
    [InlineData("きゅーすいしゃがきます", "あしたわこーえんにきゅーすいしゃがきますのでおあつまりください")]
    public void A_foreign_name_a_common_one_one_without_a_title_and_a_phrase_are_all_found(string asked, string read) =>
        Assert.Equal(Verdict.Found, Ask(Question.Typed(asked), Sample.Said(read))[0].Verdict);

    [Fact]
    public void A_foreign_name_is_not_found_in_one_that_is_much_like_it() =>
        Assert.NotEqual(
            Verdict.Found,
            Ask(Question.Typed("ぐえんてぃほあ"), Sample.Said("ぐえんてぃりんさん"))[0].Verdict
        );

    [Fact]
    public void A_second_reading_that_is_clear_speaks_for_or_against_a_doubtful_one()
    {
        var question = Question.Typed("にしむらあきこ");
        PhoneSlot[] doubtful = Torn("にしむらあきこさん", "k", "m");
        double With(string other) =>
            Ask(question, doubtful, Sample.Said(other, 60)).Single(hit => hit.Message.Id == 0).Standing!.OtherReadings;

        Assert.Equal(1, With("おかべとおるさん"), 0.05);
        Assert.True(With("にしむらあきこさん") > 1);
        Assert.True(With("にしむらあみこさん") < 0.5);
    }

    [Fact]
    public void Another_box_s_copy_of_an_airing_is_no_second_reading()
    {
        Sought sought = Sample.Judge.Seek(Question.Typed("にしむらあきこ"));
        Match In(long recording, PhoneSlot[] slots) =>
            Match.Best(
                new Message(recording, recording, RecordingKind.Radio, "radio", 0, 15_000, slots),
                sought.Matchers
            )!;
        double With(PhoneSlot[] other)
        {
            List<Hit> hits = Sample.Judge.Rank(
                sought,
                [In(1, Torn("にしむらあきこさん", "k", "m")), In(2, other)],
                names: 1000
            );
            return hits.Single(hit => hit.Message.Id == 1).Standing!.OtherReadings;
        }

        PhoneSlot[] copy = Sample.Said("にしむらあみこさん", atSeconds: 3);
        PhoneSlot[] slower = [.. copy.Select(slot => slot with { Frame = slot.Frame * 3 / 2 })];
        Assert.Equal(1, With(copy), 1e-9);
        Assert.True(With(slower) < 0.5);
    }

    [Fact]
    public void Two_hearings_that_err_in_different_places_are_surer_than_either()
    {
        var first = Question.Heard(Torn("ひらのまきこ", "k", "m"));
        var second = Question.Heard(Torn("ひらのまきこ", "r", "n"));
        (Pronunciation name, double probability) = Sample.Judge.Seek(first.With(second)).Likeliest!.Value;

        Assert.Equal("ヒラノマキコ", name.ToString());
        Assert.True(Sample.Judge.Seek(first).IsUnsure);
        Assert.True(probability > 0.8);
    }

    [Fact]
    public void When_another_name_is_said_the_second_time_the_first_is_still_played_but_not_as_certain()
    {
        Question both = Question.Heard(Sample.Said("ひらのまきこ")).With(Question.Heard(Sample.Said("おかべあきら")));
        List<Hit> hits = Ask(both, Sample.Said("ひらのまきこさん"), Sample.Said("おかべあきらさん", 60));
        Assert.Equal([(1, Verdict.Found), (0, Verdict.Maybe)], hits.Select(hit => ((int)hit.Message.Id, hit.Verdict)));
    }

    /// <summary>The first slot with a phone is as likely another phone.</summary>
    private static PhoneSlot[] Torn(string kana, string phone, string other)
    {
        PhoneSlot[] slots = Sample.Said(kana);
        int slot = Array.FindIndex(slots, slot => slot.Best == Phones.Parse(phone)[0]);
        slots[slot] = slots[slot] with { Guesses = [new(Phones.Parse(other)[0], 0.6f), new(slots[slot].Best, 0.39f)] };
        return slots;
    }

    private static List<Hit> Ask(Question question, params PhoneSlot[][] messages)
    {
        Sought sought = Sample.Judge.Seek(question);
        Match MatchOf(PhoneSlot[] slots, int id) =>
            Match.Best(
                new Message(id, 1, RecordingKind.Radio, "radio", 60_000 * id, 60_000 * id + 15_000, slots),
                sought.Matchers
            )!;
        return Sample.Judge.Rank(sought, [.. messages.Select(MatchOf)], names: 1000);
    }
}
