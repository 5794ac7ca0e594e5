using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Web;

namespace Anpi.Tests;

public sealed class RouteTests
{
    [Fact]
    public async Task The_api_answers_as_the_command_line_does_also_after_a_rebuild_and_its_audio_comes_in_ranges()
    {
        using var served = new Served();
        using HttpClient visitor = served.Visitor();
        async Task<JsonNode> Hits() =>
            JsonNode.Parse(await visitor.GetStringAsync($"/api/search?q={Sample.Names[3]}"))!["hits"]!;
        string Printed() =>
            JsonNode.Parse(
                Tool.Anpi("search", "--data", served.Scratch.DataPath, "--text", Sample.Names[3], "--json").Output
            )!["hits"]!.ToJsonString();

        JsonNode hits = await Hits();
        Assert.Equal(Printed(), hits.ToJsonString());
        File.WriteAllBytes(
            served.Scratch.Path("played.wav"),
            await visitor.GetByteArrayAsync((string)hits[0]!["audio"]!)
        );
        Assert.True(Sample.Says(Sound.Join(AudioFile.Read(served.Scratch.Path("played.wav"))), Sample.Names[3]));
        HttpResponseMessage probe = await visitor.SendAsync(
            new HttpRequestMessage(HttpMethod.Get, (string)hits[0]!["audio"]!) { Headers = { Range = new(0, 1) } }
        );
        Assert.Equal(
            (HttpStatusCode.PartialContent, "RI", "audio/wav"),
            (probe.StatusCode, await probe.Content.ReadAsStringAsync(), probe.Content.Headers.ContentType?.MediaType)
        );

        served.Scratch.Disconnect();
        Tool.Anpi("rebuild", "--data", served.Scratch.DataPath);
        served.Scratch.Ingest(Sample.Message(3));
        JsonNode after = await Hits();
        Assert.Equal(2, after.AsArray().Count(hit => (double)hit!["confidence"]! > 0.8));
        Assert.Equal(Printed(), after.ToJsonString());
    }

    [Fact]
    public async Task The_page_play_and_export_give_a_listed_name_the_same_sound_and_show_its_heading()
    {
        const string Name = "ののむらかずこ";
        using var served = new Served();
        using HttpClient visitor = served.Visitor();
        Scratch scratch = served.Scratch;
        scratch.Ingest(Sample.Question("list"));
        JsonNode item = JsonNode.Parse(await visitor.GetStringAsync($"/api/search?q={Name}"))!["playlist"]![0]!;
        Tool.Anpi("play", "--data", scratch.DataPath, "--text", Name, "--speaker", scratch.Path("played.wav"));
        Tool.Anpi("export", "--data", scratch.DataPath, "--text", Name, "--out", scratch.Path("out"));
        string page = await (await visitor.PostAsync("/search", Form("name", Name))).Content.ReadAsStringAsync();

        byte[] sound = await visitor.GetByteArrayAsync((string)item["audio"]!);
        Assert.Equal(2, item["spans"]!.AsArray().Count);
        Assert.Equal(sound, File.ReadAllBytes(scratch.Path("played.wav")));
        Assert.Equal(sound, File.ReadAllBytes(Assert.Single(Directory.GetFiles(scratch.Path("out"), "*.wav"))));
        Assert.All([page, File.ReadAllText(scratch.Path("out/transcript.txt"))], text =>
            Assert.Matches("名簿の見出し：.*避難", text)
        );

        string later = await visitor.GetStringAsync(Regex.Match(page, "later\" href=\"([^\"]+)").Groups[1].Value);
        File.WriteAllBytes(
            scratch.Path("later.wav"),
            await visitor.GetByteArrayAsync(Regex.Match(later, "/audio/[^\"]+").Value)
        );
        Assert.True(Sample.Says(Sound.Join(AudioFile.Read(scratch.Path("later.wav"))), "もりもとさとし"));
    }

    [Fact]
    public async Task A_message_that_airs_between_the_search_and_the_tap_on_watch_is_news()
    {
        using var served = new Served();
        using HttpClient visitor = served.Visitor();
        served.Scratch.Ingest(Sample.Message(1));
        string page = await (
            await visitor.PostAsync("/search", Form("name", Sample.Names[1]))
        ).Content.ReadAsStringAsync();
        string searched = Regex.Match(page, "\"searched\" value=\"([^\"]+)").Groups[1].Value;
        long between = served.Scratch.Ingest(Sample.Message(4)).Id;

        await visitor.PostAsync(
            "/watch",
            new FormUrlEncodedContent([new("name", Sample.Names[1]), new("searched", searched)])
        );

        var watches = new Search.WatchList(served.Scratch.Data.VisitorWatches, limit: 1);
        Tool.WaitFor(() => watches.All()[0].News.Length == 2);
        Assert.Equal(between, Assert.Single(watches.All()[0].News, news => !news.Played).Recording);
    }

    [Fact]
    public async Task Many_doubtful_news_do_not_push_a_certain_one_off_the_page()
    {
        using var served = new Served();
        using HttpClient visitor = served.Visitor();
        await visitor.PostAsync("/watch", Form("name", "ひらのまきこ"));
        IEnumerable<Search.News> news = Enumerable
            .Range(0, 30)
            .Select(n => new Search.News(1, n, 5000, Certain: n == 0, Played: false, []));
        new Search.WatchList(served.Scratch.Data.VisitorWatches, limit: 1).Update(1, _ => [.. news]);

        MatchCollection sounds = Regex.Matches(await visitor.GetStringAsync("/"), "/audio/[^\"]+");

        Assert.Equal((30, "/audio/1/0-5000.wav"), (sounds.Count, sounds[0].Value));
    }

    [Fact]
    public async Task One_visitor_neither_sees_nor_removes_what_another_watches_and_the_speaker_does_not_know_of_it()
    {
        using var served = new Served();
        using HttpClient one = served.Visitor();
        using HttpClient other = served.Visitor();
        await one.PostAsync("/watch", Form("name", "ひらのまきこ"));
        await other.PostAsync("/watch", Form("name", "おかべあきら"));
        await other.PostAsync("/unwatch", Form("id", "1"));
        await other.PostAsync("/staff", Form("pin", Served.Pin));

        Assert.Contains("ひらのまきこ", await one.GetStringAsync("/"), StringComparison.Ordinal);
        Assert.DoesNotContain("ひらのまきこ", await other.GetStringAsync("/"), StringComparison.Ordinal);
        Assert.DoesNotContain("ひらのまきこ", await other.GetStringAsync("/staff"), StringComparison.Ordinal);
        Assert.Empty(new Search.WatchList(served.Scratch.Data).All());
    }

    [Fact]
    public async Task What_is_wrong_too_large_or_too_frequent_is_refused()
    {
        using var served = new Served(config: "");
        using HttpClient visitor = served.Visitor();
        async Task<int> Status(Task<HttpResponseMessage> response) => (int)(await response).StatusCode;

        int[] statuses = await Task.WhenAll(
            new[]
            {
                visitor.GetAsync("/api/search"),
                visitor.GetAsync("/api/search?q=" + new string('a', 300)),
                visitor.GetAsync("/api/search?q=あお&top=0"),
                visitor.GetAsync("/audio/1/0-121000.wav"),
                visitor.GetAsync("/audio/7/0-100.wav"),
                visitor.PostAsync("/search", Form("name", new string('a', Guard.MaxBody))),
                visitor.PostAsync("/search", new StringContent("x")),
                visitor.PostAsync("/staff", Form("pin", "")),
                visitor.GetAsync("/api/status"),
                visitor.PostAsync(StaffPage.UploadPath, Form("file", "x")),
                visitor.SendAsync(
                    new HttpRequestMessage(HttpMethod.Post, "/watch")
                    {
                        Content = Form("name", "あおき"),
                        Headers = { { "Origin", "http://other.test" } },
                    }
                ),
            }.Select(Status)
        );
        Assert.Equal([400, 400, 400, 404, 404, 413, 400, 403, 403, 403, 403], statuses);

        var forOtherHost = new HttpRequestMessage(HttpMethod.Get, "/api/search?q=あお")
        {
            Headers = { Host = "other.test" },
        };
        HttpResponseMessage redirect = await visitor.SendAsync(forOtherHost);
        Assert.Equal(served.Url + "/", redirect.Headers.Location?.ToString());

        IEnumerable<Task<int>> burst = Enumerable
            .Range(0, 3 * Guard.Burst)
            .Select(_ => Status(visitor.GetAsync("/page.css")));
        Assert.Contains(429, await Task.WhenAll(burst));
    }

    [Fact]
    public async Task Sound_that_phones_have_not_taken_yet_is_limited_and_the_room_comes_back()
    {
        using var served = new Served();
        Tool.Anpi(
            "ingest",
            "--whole",
            "--data",
            served.Scratch.DataPath,
            served.Scratch.Wav("long.wav", Sample.Silence(460))
        );
        using HttpClient visitor = served.Visitor();
        Task<HttpResponseMessage> Begin() =>
            visitor.GetAsync("/audio/2/0-460000.wav", HttpCompletionOption.ResponseHeadersRead);

        using (HttpResponseMessage unread = await Begin())
        {
            Assert.Equal(
                (HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable),
                (unread.StatusCode, (await Begin()).StatusCode)
            );
        }

        Tool.WaitFor(() => Task.Run(Begin).Result.IsSuccessStatusCode);
    }

    [Fact]
    public void Guessing_the_pin_is_stopped_for_one_address_and_then_for_all_and_a_session_ends()
    {
        var time = new ManualTime();
        var pin = new PinLock("246810", time);
        void Guess(string who)
        {
            for (int guess = 0; guess < PinLock.TriesEach; guess++)
            {
                Assert.Equal((null, true), pin.Open(who, "000000"));
            }
        }

        Guess("a");
        Assert.Equal((null, false), pin.Open("a", "246810"));
        string? token = pin.Open("b", "２４６８１０").Token;
        Guess("c");
        Guess("d");
        Guess("e");
        Assert.Equal((null, false), pin.Open("f", "246810"));

        time.Now += PinLock.Window.Ticks;
        Assert.True(pin.IsOpen(token));
        Assert.NotNull(pin.Open("a", "246810").Token);
        time.Now += PinLock.Session.Ticks;
        Assert.False(pin.IsOpen(token));
    }

    [Fact]
    public void The_timeline_gives_a_gaps_length_only_where_a_clock_spans_it()
    {
        using var scratch = new Scratch();
        foreach ((string boot, long uptimeMs) in new[] { ("a", 1000L), ("a", 63_000), ("b", 500) })
        {
            using var writer = new RecordingWriter(Intake.Begin(scratch.Data), () =>
                new Origin(
                    RecordingKind.Radio,
                    "radio",
                    Began: new Moment(boot, uptimeMs, DateTimeOffset.UnixEpoch, Verified: false)
                )
            );
            writer.Write(Sample.Silence(2));
            writer.Finish();
        }

        static double? WholeSeconds(TimeSpan? span) => span is { } known ? Math.Round(known.TotalSeconds) : null;

        List<Stretch> stretches = Assert.Single(Timeline.OfStations(scratch.Data, known: [])).Stretches;
        Assert.Equal([2, 2, 2], stretches.Select(stretch => WholeSeconds(stretch.Length)));
        Assert.Equal([null, 60, null], stretches.Select(stretch => WholeSeconds(stretch.GapBefore)));
    }

    [Fact]
    public void Every_fault_has_words_and_a_remedy()
    {
        Device.Fault[] all = Enum.GetValues<Device.Fault>();
        Dictionary<string, string> details = all.ToDictionary(fault => Device.Wording.Name(fault), _ => "");
        var report = new Device.ServiceReport(details, 0, 0, 0, 0, 0);

        Assert.Equal(all, Japanese.FaultsOf(report).Select(fault => fault.Fault));
    }

    private static FormUrlEncodedContent Form(string name, string value) => new([new(name, value)]);

    private sealed class ManualTime : TimeProvider
    {
        public long Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now;
    }
}
