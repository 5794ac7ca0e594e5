using System.Text.Json.Nodes;
using Anpi.Search;
using static Anpi.Testing.StampedRadio;

namespace Anpi.Tests;

/// <summary>What an answer tells besides its verdict, on the page, in JSON and from the commands.</summary>
public sealed class AnswerDetailTests : IDisposable
{
    private readonly Served _served = new();
    private readonly HttpClient _visitor;

    public AnswerDetailTests() => _visitor = _served.Visitor();

    private Scratch Scratch => _served.Scratch;

    public void Dispose()
    {
        _visitor.Dispose();
        _served.Dispose();
    }

    [Fact]
    public async Task A_message_names_its_station_wherever_it_is_given()
    {
        string name = Sample.Names[1];
        await Post("/watch", name);
        new StampedRadio(Scratch, "=港<FM>").Record(March(11, 9), Sample.Message(1));
        Tool.WaitFor(() => new WatchList(Scratch.Data.VisitorWatches, limit: 1).All()[0].News.Length > 0);

        JsonNode answer = await Json(name);
        Tool.Anpi("export", "--data", Scratch.DataPath, "--no-audio", "--out", Scratch.Path("out"));

        Assert.Equal("=港<FM>", (string?)answer["hits"]![0]!["station"]);
        Assert.Equal("=港<FM>", (string?)answer["playlist"]![0]!["station"]);
        Assert.Null((await Json(Sample.Names[0]))["hits"]![0]!["station"]);
        Assert.Contains("放送局：=港&lt;FM&gt;", await Post("/search", name), StringComparison.Ordinal);
        Assert.Contains("放送局：=港&lt;FM&gt;", await _visitor.GetStringAsync("/"), StringComparison.Ordinal);
        Assert.Matches("found .* on =港<FM>", Printed(name));
        Assert.Single(File.ReadAllLines(Scratch.Path("out/transcript.txt")), "放送局：=港<FM>");
        Assert.EndsWith(",\"'=港<FM>\"", File.ReadAllLines(Scratch.Path("out/messages.csv"))[^1]);
    }

    [Fact]
    public async Task None_tells_the_stations_the_days_and_the_gaps()
    {
        const string Absent = "ふじもりなつこ";
        var town = new StampedRadio(Scratch, "港FM");
        town.Pretend(Chunks(March(11, 22), 12));
        town.Pretend(Chunks(March(12, 1), 12));
        town.Pretend(Chunks(Undated("an earlier boot", minutes: 0), 6));
        new StampedRadio(Scratch, "県ラジオ").Pretend(Chunks(March(11, 22), 1));

        JsonNode expected = JsonNode.Parse(
            """
            {"station":"港FM","seconds":9000,"from":"2031-03-11T22:00:00+09:00","to":"2031-03-12T02:00:00+09:00",
             "undated_seconds":1800,"gap_count":1,"gaps":[{"from":"2031-03-11T23:00:00+09:00","seconds":7200}],
             "may_have_other_gaps":true}
            """
        )!;
        Assert.Equal(expected.ToJsonString(), (await Json(Absent))["searched"]![1]!.ToJsonString());
        Assert.Matches(
            "(?s)二つの放送局の、およそ、3時間ぶん.*ファイルから入れた放送.*港FM.*3月11日 22時0分から、3月12日 2時0分まで"
                + ".*日付のわからない録音、30分ぶん.*3月11日 23時0分から、2時間ほど抜けています.*あるかもしれません",
            await Post("/search", Absent)
        );
        Assert.Contains(
            """
            Searched 2:30:00 of 港FM, from 2031-03-11 22:00 JST to 2031-03-12 02:00 JST, with 0:30:00 of unknown date.
              A gap of 2:00:00 from 2031-03-11 23:00 JST.
              No clock spans all the recordings, so there may be gaps between them.
            """,
            Printed(Absent),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_doubtful_answer_tells_what_was_heard_and_a_typed_request_how_it_was_read()
    {
        const string Near = "みずたにけんじ";
        JsonNode doubtful = await Json(Near);
        JsonNode request = await Json("桜町の水谷健一と黒沢みのる");

        Assert.Equal(
            ("maybe", "ミズタニケンイチ"),
            ((string?)doubtful["verdict"], (string?)doubtful["hits"]![0]!["heard_as"])
        );
        Assert.Contains(
            "機械には「ミズタニケンイチ」と聞こえました",
            await Post("/search", Near),
            StringComparison.Ordinal
        );
        Assert.Equal("found", (string?)request["verdict"]);
        Assert.Null(request["hits"]![0]!["heard_as"]);
        Assert.Equal(["ミズタニケンイチ", "クロサワミノル"], request["people"]!.AsArray().GetValues<string>());
        Assert.Equal(["桜町"], request["places"]!.AsArray().GetValues<string>());
        Assert.False((bool)request["ask_kana"]!);
        Assert.True((bool)(await Json("平野 鬱鰯麺"))["ask_kana"]!);
    }

    private string Printed(string name) => Tool.Anpi("search", "--data", Scratch.DataPath, "--text", name).Output;

    private async Task<JsonNode> Json(string name) =>
        JsonNode.Parse(await _visitor.GetStringAsync($"/api/search?q={name}"))!;

    private async Task<string> Post(string path, string name)
    {
        using var form = new FormUrlEncodedContent([new("name", name)]);
        using HttpResponseMessage response = await _visitor.PostAsync(path, form);
        return await response.Content.ReadAsStringAsync();
    }
}
