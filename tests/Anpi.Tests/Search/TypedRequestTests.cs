using Anpi.Files;
using Anpi.Manuscripts;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class TypedRequestTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("七尾市の平野真紀子さん(81歳)は無事でしょうか", "ヒラノマキコ")]
    [InlineData("祖母の平野真紀子", "ヒラノマキコ")]
    [InlineData("真紀子 平野", "ヒラノマキコ")]
    [InlineData("平野真紀子(旧姓 岡部)", "オカベマキコ")]
    [InlineData("平野(たいらの)真紀子", "タイラノマキコ")]
    [InlineData("平野健一と真紀子", "ヒラノマキコ")]
    [InlineData("ヒラノ リヨウコ", "ヒラノリョウコ")]
    [InlineData("hirano sinniti", "ヒラノシンイチ")]
    [InlineData("アリ・ハッサン", "アリハッサン")]
    public void The_name_in_a_request_is_among_its_sure_readings(string typed, string kana) =>
        Assert.Contains(Question.Typed(typed).Readings, reading => reading.Kana == kana && !reading.Guessed);

    [Theory]
    [InlineData("ひらのまきこ", "ヒラノマキコ")]
    [InlineData("たどころ のぶじ", "タドコロノブジ")]
    [InlineData("まつもと きよみ", "マツモトキヨミ")]
    public void A_plain_kana_name_has_one_reading(string typed, string kana) =>
        Assert.Equal(kana, Assert.Single(Question.Typed(typed).Readings).Kana);

    [Theory]
    [InlineData("陳 静")]
    [InlineData("Peter Brown")]
    public void A_name_whose_sound_cannot_be_told_gets_a_request_for_kana(string typed) =>
        Assert.Contains("in kana", Assert.Throws<BadInputException>(() => Question.Typed(typed)).Message);

    [Fact]
    public void Guessed_readings_that_find_nothing_do_not_give_none()
    {
        _scratch.Import("radio", "みなとまちのおかべあきらさんへ");
        Assert.Equal(Verdict.Maybe, _scratch.Search("平野 鬱鰯麺").Verdict);
    }

    [Fact]
    public void A_typed_place_orders_the_hits()
    {
        _scratch.Import(
            "radio",
            "かなざわしのひらのまきこさんへぶじです",
            "ななおしのひらのまきこさんへでんわをください"
        );
        Assert.Equal(0, _scratch.Search("金沢市の平野真紀子").Hits[0].Message.StartMs);
        Assert.Equal(10_000, _scratch.Search("七尾市の平野真紀子").Hits[0].Message.StartMs);
    }

    [Fact]
    public void A_lists_furigana_comes_first_also_for_a_watch_that_is_older_than_the_list()
    {
        var latest = new LatestText(_scratch.Data);
        Watch watch = new WatchList(_scratch.Data).Add("平野 月", null, new Bookmark(0, 0, 0), known: []);
        var watched = new Watched(watch, Sample.Model, latest);
        Assert.NotEqual("タイラノカグヤ", watched.Question.Readings[0].Kana);

        string list = _scratch.Text("list.csv", "氏名,ふりがな\n平野 月,たいらの かぐや\n");
        new ManuscriptShelf(_scratch.Data.Manuscripts).Add(ManuscriptFile.Read(list));

        Assert.Equal("タイラノカグヤ", watched.Question.Readings[0].Kana);
        Assert.Single(Question.Typed("平野月", latest).Readings, reading => !reading.Guessed);
    }
}
