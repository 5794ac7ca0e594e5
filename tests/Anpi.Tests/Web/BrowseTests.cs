using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Anpi.Archive;
using Anpi.Audio;
using static Anpi.Testing.StampedRadio;

namespace Anpi.Tests;

/// <summary>Looking through the days, through the real server. Its archive begins with one file of two messages.</summary>
public sealed class BrowseTests : IDisposable
{
    private readonly Served _served = new();
    private readonly HttpClient _visitor;

    public BrowseTests() => _visitor = _served.Visitor();

    private StampedRadio Town => new(_served.Scratch, "港FM");

    public void Dispose()
    {
        _visitor.Dispose();
        _served.Dispose();
    }

    [Fact]
    public async Task Days_lead_to_stations_and_they_to_lists_and_messages_that_can_be_heard()
    {
        Town.Record(March(12, 9), Sample.Question("list"), Sample.Silence(2), Sample.Message(1));
        new StampedRadio(_served.Scratch, "<b>県").Pretend(Chunks(March(11, 23), 24));
        Town.Pretend(Chunks(Undated("an earlier boot", minutes: 5), 2));
        Town.Pretend(Chunks(Device.Clock.Of(_served.Scratch.Data).Now.Plus(-3 * 3_600_000), 1));

        Link[] days = Links(await Page("/browse"), "day");
        Assert.Equal(
            [
                "およそ3時間前",
                "3月12日（水）",
                "3月11日（火）",
                "日付のわからない録音 その2",
                "日付のわからない録音 その1",
            ],
            days.Select(day => day.Text).Distinct()
        );
        Link[] stations = Links(await Page(days[^4].Url), "station");
        Assert.Equal(["&lt;b&gt;県", "港FM"], stations.Select(station => station.Text));

        string town = await Page(stations[1].Url);
        Assert.Equal(["名簿（およそ7人）", "名簿（およそ3人）", "伝言"], All(town, "<h3>(.*?)</h3>"));
        Assert.Matches(
            "(?s)機械が聞き取った.*見出し：[^<]*避難.*見出し：[^<]*連絡.*機械が聞き取った.*タチバナサユリ",
            town
        );
        string[] sounds = All(town, "<audio[^>]* src=\"(.*?)\"");
        Assert.Equal((true, true, false), await Says(sounds[0], "ひなんしている", "すぎやまなおみ", "たけうちまもる"));
        Assert.Equal(
            (true, true, false),
            await Says(sounds[1], "れんらくがとれていない", "もりもとさとし", "すぎやまなおみ")
        );

        string files = await Page(days[^1].Url);
        Assert.Equal(2, All(files, "(<p>放送された時刻は、わかりません。)").Length);
        string[] wrong = ["/browse/99/0", "/browse/1/99999999", "/browse/x/0", "/api/browse/1/99999999999999999999"];
        foreach (string path in wrong)
        {
            Assert.Equal(HttpStatusCode.NotFound, (await _visitor.GetAsync(path)).StatusCode);
        }
    }

    [Fact]
    public async Task The_pages_of_a_long_day_leave_nothing_out_and_every_part_of_a_list_has_its_heading()
    {
        const int Messages = 45;
        const int Names = 100;
        Recording recording = Town.Pretend(Chunks(March(11, 9, 53), 12));
        var heading = new TimeRange(400_000, 404_000);
        Store(recording, 0, Messages, 8000, new Placing(Part.Message));
        Store(recording, 360_000, 4, 10_000, new Placing(Part.Talk));
        Store(recording, heading.StartMs, 1, 4000, new Placing(Part.Heading));
        Store(recording, heading.EndMs, Names, 2000, new Placing(Part.Entry, Heading: heading));
        Store(recording, 604_000, 5, 2000, new Placing(Part.Entry));

        string start = (string)(await Json("/api/browse"))["days"]![0]!["stations"]![0]!["items"]!;
        JsonNode[][] pages = await Pages(start);
        JsonNode[] items = [.. pages.SelectMany(page => page)];

        Assert.Equal([20, 20, 8], pages.Select(page => page.Length));
        Assert.Equal(
            Enumerable.Range(0, Messages).Select(n => $"/audio/2/{n * 8000}-{(n + 1) * 8000}.wav"),
            items[..Messages].SelectMany(Audio)
        );
        Assert.Equal(["other", "list", "list"], items[Messages..].Select(item => (string)item["kind"]!));
        Assert.Equal((Names, "2031-03-11T09:59:40+09:00"), ((int)items[^2]["names"]!, (string)items[^2]["time"]!));
        string[] parts = ["404000-464000", "462000-522000", "520000-580000", "578000-604000"];
        Assert.Equal(parts.Select(part => $"/audio/2/{part}.wav?heading=400000-404000"), Audio(items[^2]));
        Assert.Equal(["/audio/2/604000-614000.wav?heading=unknown"], Audio(items[^1]));
        Assert.True((await _visitor.GetAsync(Audio(items[^2]).Last())).IsSuccessStatusCode);
        Assert.Equal(2, Assert.Single(await Pages($"{start}?only=lists")).Length);

        Link ten = Assert.Single(Links(await Page("/browse/2/0"), "hour"), hour => hour.Text == "10時");
        Assert.Matches(
            "(?s)およそ92人.*名簿の途中から.*名簿の見出し.*4回に分けて.*何の名簿かは、わかりません",
            await Page(ten.Url)
        );
    }

    [Fact]
    public async Task A_time_that_two_boxes_recorded_is_shown_once_and_the_other_recording_is_offered()
    {
        Recording own = Town.Pretend(Chunks(March(11, 10), 2));
        Recording carried = Town.Pretend(Chunks(March(11, 9, 55, boot: "other"), 2));
        Store(own, 0, 10, 60_000, new Placing(Part.Message));
        Store(carried, 0, 10, 60_000, new Placing(Part.Message));
        async Task<IEnumerable<string>> Minutes(JsonNode station) =>
            (await Pages((string)station["items"]!)).SelectMany(page => page).Select(item => $"{item["time"]}"[11..16]);

        JsonArray stations = (await Json("/api/browse"))["days"]![0]!["stations"]!.AsArray();

        Assert.Equal([false, true], stations.Select(station => (bool)station!["spare"]!));
        Assert.Equal(
            Enumerable.Range(0, 15).Select(n => $"{new TimeOnly(9, 55).AddMinutes(n):HH:mm}"),
            await Minutes(stations[0]!)
        );
        Assert.Equal(["10:00", "10:01", "10:02", "10:03", "10:04"], await Minutes(stations[1]!));
    }

    private static string[] All(string page, string pattern) =>
        [.. Regex.Matches(page, pattern).Select(match => match.Groups[1].Value)];

    private static Link[] Links(string page, string kind) =>
        [
            .. Regex
                .Matches(page, $"class=\"button {kind}\" href=\"(.*?)\">(.*?)<")
                .Select(match => new Link(match.Groups[1].Value, match.Groups[2].Value)),
        ];

    private static IEnumerable<string> Audio(JsonNode item) => item["audio"]!.AsArray().Select(url => (string)url!);

    private Task<string> Page(string path) => _visitor.GetStringAsync(path);

    private async Task<JsonNode> Json(string path) => JsonNode.Parse(await Page(path))!;

    private async Task<JsonNode[][]> Pages(string? path)
    {
        List<JsonNode[]> pages = [];
        while (path is not null)
        {
            JsonNode page = await Json(path);
            pages.Add([.. page["items"]!.AsArray().OfType<JsonNode>()]);
            path = (string?)page["next"];
        }

        return [.. pages];
    }

    private async Task<(bool, bool, bool)> Says(string url, string heading, string name, string otherName)
    {
        string path = _served.Scratch.Path("heard.wav");
        File.WriteAllBytes(path, await _visitor.GetByteArrayAsync(url));
        float[] sound = Sound.Join(AudioFile.Read(path));
        return (Sample.Says(sound, heading), Sample.Says(sound, name), Sample.Says(sound, otherName));
    }

    /// <summary>Stores rows that follow each other without a pause.</summary>
    private void Store(Recording recording, long fromMs, int count, int eachMs, Placing placing)
    {
        const int FrameMs = Phonetics.PhoneSlot.FrameMs;
        var messages = new Messages(_served.Scratch.Database);
        for (long startMs = fromMs; startMs < fromMs + count * eachMs; startMs += eachMs)
        {
            Phonetics.PhoneSlot[] slots = Sample.Said("おかべあきらさん", startMs / 1000.0);
            messages.Add(
                recording.Id,
                new Passage(startMs / FrameMs, (startMs + eachMs) / FrameMs, slots, [], placing)
            );
        }
    }

    private sealed record Link(string Url, string Text);
}
