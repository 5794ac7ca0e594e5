using Anpi.Archive;
using Anpi.Audio;
using Anpi.Phonetics;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class PlaylistTests : IDisposable
{
    private const string Name = "ひらのまきこ";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_listed_name_plays_its_heading_and_then_itself_between_two_neighbours()
    {
        _scratch.Air([Programme.Sheltered, 1.0, .. Programme.Names(60), Name + "さん", 0.7, .. Programme.Names(5)]);

        Excerpt excerpt = Assert.Single(_scratch.Search(Name).Playlist.Items).Excerpt;

        string[] expected = [Programme.Sheltered, "すぎやまなおみさん" + Name + "さんおかべあきらさん"];
        Assert.Equal(expected.Select(kana => Text(Sample.Said(kana))), excerpt.Spans.Select(Heard));
    }

    [Fact]
    public void A_neighbour_is_never_the_next_lists_heading()
    {
        _scratch.Air([
            Programme.Sheltered,
            1.0,
            .. Programme.Names(6),
            Name + "さん",
            1.2,
            Programme.Missing,
            1.0,
            .. Programme.Names(5),
        ]);

        Assert.EndsWith(
            "ヒラノマキコサン",
            Heard(_scratch.Search(Name).Playlist.Items[0].Excerpt.Body),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_speaker_marks_the_jump_from_the_heading_and_says_when_it_has_none()
    {
        float[] list = Sample.Question("list");
        _scratch.Ingest(list);
        Excerpt headed = _scratch.Search("ののむらかずこ").Playlist.Items[0].Excerpt;
        ExcerptSound[] sounds = headed.Sounds(_scratch.Data);

        Assert.Equal([headed.Heading, null, headed.Body], sounds.Select(sound => sound.Source));
        Assert.True(Sample.Says(sounds[0].Samples, "ひなんしているかた"));

        long id = _scratch.Ingest(list[(6 * Sound.Rate)..]).Id;
        Excerpt headless = _scratch
            .Search("ののむらかずこ")
            .Playlist.Items.Single(item => item.Excerpt.Recording == id)
            .Excerpt;

        Assert.True(headless.LacksHeading);
        Assert.True(Sample.Says(headless.Sounds(_scratch.Data)[0].Samples, "わかりません"));
    }

    [Theory]
    [InlineData("あにがなくなりました", "あねがなくなりました")]
    [InlineData("いちじにいきます", "しちじにいきます")]
    [InlineData("よっかにかえります", "よーかにかえります")]
    [InlineData("おじさんはぶじです", "おじーさんはぶじです")]
    [InlineData("けがはあります", "けがはありません")]
    public void Messages_that_differ_in_one_sound_both_play_and_a_repeat_stays_within_reach(string one, string other)
    {
        long[] tapes = [.. new[] { one, other, one }.Select(words => _scratch.Air(Name + "さんえ", 0.5, words))];

        Playlist playlist = _scratch.Search(Name).Playlist;

        Assert.Equal([tapes[2], tapes[1]], playlist.Items.Select(item => item.Excerpt.Recording));
        Assert.Equal(tapes[0], Assert.Single(playlist.Further).Excerpt.Recording);
    }

    [Fact]
    public void A_name_under_two_headings_plays_under_each_and_under_no_heading_is_never_a_repeat()
    {
        object[] names = [.. Programme.Names(4), Name + "さん", 0.7, .. Programme.Names(4)];
        foreach (string heading in new[] { Programme.Missing, Programme.Sheltered, Programme.Sheltered })
        {
            _scratch.Air([heading, 1.0, .. names]);
        }

        _scratch.Air(names);
        _scratch.Air(names);

        Assert.Equal([5, 4, 3, 1], _scratch.Search(Name).Playlist.Items.Select(item => item.Excerpt.Recording));
    }

    [Fact]
    public void A_message_too_long_to_store_in_one_piece_plays_whole()
    {
        IEnumerable<object> details = Enumerable
            .Repeat<object[]>(["あかいうわぎをきて", 0.3, "つえをついていたそうです", 0.5], 16)
            .SelectMany(part => part);
        object[] other = ["おかべあきらさんえ", 0.5, "ぶじです", 1.6];
        _scratch.Air([.. other, .. other, Name + "さんをさがしています", 0.5, .. details, "ごれんらくください"]);

        PlaylistItem item = Assert.Single(_scratch.Search(Name).Playlist.Items);

        Assert.DoesNotContain("ゴレンラク", Heard(item.Hit.Message.Range), StringComparison.Ordinal);
        Assert.Matches("ヒラノマキコサン.*ゴレンラククダサイ$", Heard(item.Excerpt.Body));
    }

    [Fact]
    public void Every_doubtful_message_follows_the_found_ones_or_can_be_asked_for()
    {
        double[] confidences = [0.99, 0.45, 0.7, 0.4, 0.35, 0.3];
        _scratch.Import("radio", "かきくけこさ".Select(ending => $"{Name}さんえ{ending}"));
        IEnumerable<Hit> hits = _scratch
            .Search(Name)
            .Hits.Select(hit => hit with { Confidence = confidences[hit.Message.Id - 1] })
            .Select(hit => hit with { Verdict = hit.Confidence > 0.9 ? Verdict.Found : Verdict.Maybe })
            .OrderByDescending(hit => hit.Confidence);

        var playlist = Playlist.Of(
            hits,
            new Surroundings(new Messages(_scratch.Database)),
            new Chronology(_scratch.Data)
        );

        Assert.Equal([0.99, 0.7, 0.45, 0.4, 0.35], playlist.Items.Select(item => item.Hit.Confidence));
        Assert.Equal(0.3, Assert.Single(playlist.Further).Hit.Confidence);
    }

    private static string Text(IEnumerable<PhoneSlot> slots) => Kana.Spell(PhoneSlot.BestPhones(slots));

    private string Heard(TimeRange span) =>
        Text(_scratch.Messages.SelectMany(message => message.Slots).Where(span.Holds));
}
