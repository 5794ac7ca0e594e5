using System.Text.Json.Nodes;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class CommandLineTests : IDisposable
{
    private const string Transcript =
        "news.wav\t12\t20.5\tm i n a t o m a ch i n o h i r a n o m a k i k o s a N e\nnews.wav\t21\t30\to k a b e a k I r a s a N\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_demo_records_the_sample_and_answers_with_the_right_message()
    {
        JsonNode answer = Json(Tool.Anpi("demo", "--json", "--speaker", _scratch.Path("out.wav")))[0];

        Assert.Equal(("found", "broadcast.opus"), ((string?)answer["verdict"], (string?)answer["hits"]![0]!["source"]));
        Assert.InRange(
            (double)answer["hits"]![0]!["at"]! * Sound.Rate,
            Sample.Spans[3].Start.Value,
            Sample.Spans[3].End.Value
        );
        Assert.True(Sample.Says(Sound.Join(AudioFile.Read(_scratch.Path("out.wav"))), Sample.Names[3]));
    }

    [Fact]
    public void Bad_files_are_named_the_others_go_in_and_nothing_goes_in_twice()
    {
        File.Copy(Sample.BroadcastPath, _scratch.Path("安否 放送.OPUS"));
        File.WriteAllBytes(
            _scratch.Path("header.wav"),
            File.ReadAllBytes(_scratch.Wav("header.wav", Sample.Question()))[..30]
        );
        (int status, string output, string errors) = Anpi(
            "ingest",
            _scratch.Text("empty.wav", ""),
            _scratch.Text("notes.mp3", "not sound"),
            _scratch.Path("安否 放送.OPUS"),
            _scratch.Path("gone.wav"),
            _scratch.Path("header.wav"),
            _scratch.Wav("zero.wav"),
            Sample.BroadcastPath
        );

        Assert.Equal(2, status);
        Assert.All(
            [
                "empty.wav: the file is empty",
                "notes.mp3: not a sound file",
                "gone.wav: no such file",
                "header.wav: the WAV file ends before",
                "zero.wav: the file holds no sound",
            ],
            cause => Assert.Contains(cause, errors)
        );
        Assert.Contains("already in the archive as 安否 放送.OPUS", output);
        JsonNode state = Json(Anpi("status", "--json"))[0];
        Assert.Equal(5, (int)state["messages"]!);
        Assert.Equal((double)Sample.Broadcast.Length / Sound.Rate, (double)state["recorded_seconds"]!, tolerance: 0.01);
    }

    [Fact]
    public void Explain_shows_the_phrases_the_categories_and_the_match_and_draws_the_pitch()
    {
        _scratch.Ingest(Sample.Broadcast);
        string output = Anpi(
            "search",
            "--audio",
            Sample.QuestionPath("request"),
            "--explain",
            "--draw",
            _scratch.Path("pitch.svg")
        ).Output;

        Assert.Matches(
            @"(?s)found:.*Phrases +\[エト: filler\].*Categories .*: place.*ケンイチ: person.*First hit +ミズタニケンイチ against.*the place fits",
            output
        );
        Assert.InRange(
            System
                .Xml.Linq.XDocument.Load(_scratch.Path("pitch.svg"))
                .Descendants()
                .Count(element => element.Name.LocalName == "circle"),
            50,
            250
        );
    }

    [Fact]
    public void Manuscripts_are_added_listed_kept_through_a_rebuild_and_removed()
    {
        (int status, _, string errors) = Anpi(
            "manuscript",
            "add",
            _scratch.Text("bad.csv", "品目\n毛布\n"),
            _scratch.Text("名簿.csv", "氏名\n平野 真紀子\n")
        );
        Assert.Equal((2, true), (status, errors.Contains("bad.csv: no header")));
        Assert.Equal(0, Anpi("rebuild").Status);
        Assert.Equal(1, (int)Assert.Single(Json(Anpi("manuscript", "list", "--json")))["names"]!);
        Assert.Equal(
            [0, 2],
            [Anpi("manuscript", "remove", "名簿.csv").Status, Anpi("manuscript", "remove", "1").Status]
        );
    }

    [Fact]
    public void A_folder_gives_its_newest_issue_and_nothing_that_windows_left_in_it()
    {
        string folder = Directory.CreateDirectory(_scratch.Path("stick")).FullName;
        File.SetLastWriteTime(_scratch.Text("stick/名簿9.csv", "氏名\n平野 真紀子\n"), DateTime.Now.AddHours(-1));
        _scratch.Text("stick/名簿10.csv", "氏名\n平野 真紀子\n岡部 明\n");
        _scratch.Text("stick/Thumbs.db", "\0");
        _scratch.Text("stick/README.txt", "このフォルダに、名簿を入れてください。");

        Assert.Equal(0, Anpi("manuscript", "add", folder).Status);
        Assert.Equal("名簿10.csv", (string?)Assert.Single(Json(Anpi("manuscript", "list", "--json")))["name"]);
    }

    [Fact]
    public void Transcripts_are_exported_in_three_forms_each_marked_as_machine_made()
    {
        _scratch.Ingest(Sample.Message(3));
        Assert.Equal(0, Anpi("export", "--out", _scratch.Path("out")).Status);

        Assert.All(["transcript.txt", "messages.csv", "message-000001.vtt"], name =>
            Assert.Matches("(?is)machine.*教えてください", File.ReadAllText(_scratch.Path($"out/{name}")))
        );
        Assert.Contains(
            "教えてください",
            Tool.Run("ffmpeg", ["-v", "error", "-i", _scratch.Path("out/message-000001.vtt"), "-f", "srt", "-"]).Output
        );
    }

    [Fact]
    public void Without_ffmpeg_an_MP3_is_read_and_what_cannot_be_is_named()
    {
        string mp3 = _scratch.Path("a.mp3");
        Tool.Run("ffmpeg", ["-i", _scratch.Wav("a.wav", Sample.Message(3)), "-ar", "44100", "-ac", "2", mp3]);
        File.WriteAllBytes(_scratch.Path("twice.mp3"), [.. File.ReadAllBytes(mp3), .. File.ReadAllBytes(mp3)]);
        string[] files =
        [
            mp3,
            _scratch.Path("twice.mp3"),
            _scratch.Text("b.mp3", "ID3"),
            _scratch.Text("c.flac", "fLaC"),
        ];
        string dotnet = Tool.Run("sh", ["-c", "command -v dotnet"]).Output.Trim();

        string errors = Tool.Run(
            "env",
            ["PATH=/nowhere", dotnet, Tool.Product, "ingest", "--data", _scratch.DataPath, .. files]
        ).Errors;

        Assert.Contains(_scratch.Search(Sample.Names[3]).Hits, hit =>
            hit is { Verdict: Verdict.Found, Message.Source: "a.mp3" }
        );
        Assert.DoesNotContain("a.mp3: about", errors);
        Assert.Matches("twice.mp3: about [89] s were left out", errors);
        Assert.Contains("b.mp3: the MP3 is damaged", errors);
        Assert.Contains("c.flac: not WAV, Ogg Opus or MP3, and other formats need ffmpeg", errors);
    }

    [Fact]
    public void A_batch_answers_typed_and_spoken_names_and_goes_on_past_a_bad_line()
    {
        _scratch.Ingest(Sample.Broadcast);
        _scratch.Wav("asked.wav", Sample.Question());
        string batch = _scratch.Text(
            "batch.tsv",
            "a\ttext\t水谷 健一様\nb\tsound\tx\nc\taudio\tasked.wav\n'; DROP TABLE messages\ttext\tFujimori Natsuko\ne\ttext\tKenichi Mizutani\n"
        );
        (int status, string output, string errors) = Anpi("search", "--batch", batch, "--top", "2", "--json");
        JsonNode[] answers = Json((0, output, ""));

        Assert.Equal(2, status);
        Assert.Contains("batch.tsv, line 2: the second column", errors);
        Assert.Equal(
            ["a found", "c found", "'; DROP TABLE messages none", "e found"],
            answers.Select(answer => $"{answer["id"]} {answer["verdict"]}")
        );
        Assert.Equal(
            [4, 4, 4],
            answers
                .Where(answer => (string?)answer["verdict"] == "found")
                .Select(answer => (int)answer["hits"]![0]!["message"]!)
        );
        Assert.Equal(2, answers[0]["hits"]!.AsArray().Count);
    }

    [Fact]
    public void An_import_with_a_bad_line_adds_nothing_and_a_good_one_is_searched_like_sound()
    {
        Assert.Contains(
            "bad.tsv, line 3: 'x' is not a phone",
            Anpi("import", _scratch.Text("bad.tsv", Transcript + "a\t1\t2\tk x")).Errors
        );
        Assert.Empty(Recording.All(_scratch.Data));

        Assert.Equal(0, Anpi("import", _scratch.Text("good.tsv", Transcript)).Status);
        JsonNode answer = Json(Anpi("search", "--text", "ひらのまきこ", "--json"))[0],
            hit = answer["hits"]![0]!;
        Assert.Equal(
            ("found", "news.wav", 12, 20.5),
            ((string?)answer["verdict"], (string?)hit["source"], (double)hit["start"]!, (double)hit["end"]!)
        );
        Assert.Contains("no sound for it", Anpi("play", "1").Errors);
    }

    [Fact]
    public void Play_and_export_give_the_whole_message_and_a_list_that_is_safe_to_open()
    {
        Assert.Equal(
            0,
            Anpi("ingest", "--whole", _scratch.Wav("=1+1,\"x\".wav", Sample.Message(3), Sample.Message(0))).Status
        );
        Assert.Equal(0, Anpi("play", "--text", Sample.Names[3], "--speaker", _scratch.Path("played.wav")).Status);
        Assert.Equal(0, Anpi("export", "--out", _scratch.Path("out")).Status);

        Assert.All([_scratch.Path("played.wav"), _scratch.Path("out/message-000001.wav")], path =>
            Assert.InRange(
                Sample.Correlation(Sound.Join(AudioFile.Read(path)), [.. Sample.Message(3), .. Sample.Message(0)]),
                0.75,
                1
            )
        );
        Assert.StartsWith(
            "1,message-000001.wav,\"'=1+1,\"\"x\"\".wav\",0,",
            File.ReadAllLines(_scratch.Path("out/messages.csv"))[1]
        );
    }

    [Fact]
    public void Rebuild_mends_a_ruined_database_and_keeps_sources_times_imports_and_watched_names()
    {
        Anpi("ingest", Sample.BroadcastPath);
        Anpi("import", _scratch.Text("a.tsv", Transcript));
        Anpi("watch", "add", "藤森 夏子");
        string[] before = _scratch.Contents;
        _scratch.Disconnect();
        File.WriteAllText(_scratch.Data.Database, new string('x', 5000));

        Assert.True(
            Anpi("search", "--text", "ひらの") is (1, "", var errors)
                && errors.Contains("anpi rebuild", StringComparison.Ordinal)
        );
        Assert.Equal(0, Anpi("rebuild").Status);
        Assert.Equal(7, before.Length);
        Assert.Equal(before, _scratch.Contents);
        Assert.Equal(
            """{"id":1,"name":"藤森 夏子","spoken":false,"nicknames":0,"waiting":0}""",
            Anpi("watch", "list", "--json").Output.Trim()
        );
        Assert.Equal((0, ""), (Anpi("watch", "remove", "藤森夏子").Status, Anpi("watch", "list", "--json").Output));
    }

    [Theory]
    [InlineData("format")]
    [InlineData("database")]
    public void A_newer_archive_is_refused_and_left_untouched(string part)
    {
        _scratch.Ingest(Sample.Question());
        _scratch.Database.Execute(
            $"PRAGMA user_version = {(part == "database" ? Database.Format + 1 : Database.Format)}"
        );
        _scratch.Text("data/format", $"anpi {(part == "format" ? 2 : 1)}\n");
        _scratch.Disconnect();
        string[] Files() =>
            [
                .. Directory
                    .GetFiles(_scratch.DataPath, "*", SearchOption.AllDirectories)
                    .Order()
                    .Select(file => file + Convert.ToHexString(File.ReadAllBytes(file))),
            ];
        string[] before = Files();

        Assert.All<string[]>(
            [
                ["status"],
                ["rebuild"],
                ["run"],
                ["wipe", "--yes"],
                ["ingest", Sample.BroadcastPath],
            ],
            command =>
                Assert.True(
                    Anpi(command) is (1, _, var errors) && errors.Contains("newer release", StringComparison.Ordinal)
                )
        );
        Assert.Equal(before, Files());
    }

    [Fact]
    public void Wipe_needs_a_yes_and_erases_only_what_the_product_stored()
    {
        Anpi("ingest", Sample.QuestionPath());
        Anpi("watch", "add", "--audio", Sample.QuestionPath());
        _scratch.Text("data/notes.txt", "mine");

        Assert.Equal(2, Anpi("wipe").Status);
        Assert.Single(Recording.All(_scratch.Data));
        Assert.Equal(0, Tool.Run("dotnet", [Tool.Product, "wipe", "--data", _scratch.DataPath], input: "yes\n").Status);
        Assert.Equal(
            ["format", "notes.txt"],
            Directory.GetFileSystemEntries(_scratch.DataPath).Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public void Doctor_measures_the_radio_and_says_what_to_do()
    {
        (int status, string output, _) = Anpi(
            "doctor",
            "--json",
            "--config",
            _scratch.Text("a.conf", "[radio]\ncommand = cat /dev/zero\nfm = 1")
        );
        Dictionary<string, JsonNode> findings = Json((0, output, ""))
            .DistinctBy(finding => (string)finding["check"]!)
            .ToDictionary(finding => (string)finding["check"]!);

        Assert.Equal(1, status);
        Assert.Contains("line 3", (string?)findings["config"]["detail"]);
        Assert.Contains("too quiet", (string?)findings["radio"]["detail"]);
        Assert.Superset(
            new HashSet<string> { "microphone", "speaker", "gpio", "power", "storage", "clock" },
            findings.Keys.ToHashSet()
        );
        Assert.All(findings.Values.Where(finding => (string?)finding["grade"] != "ok"), finding =>
            Assert.NotEmpty((string)finding["remedy"]!)
        );
    }

    [Theory]
    [InlineData("search")]
    [InlineData("search --text あ --audio a.wav")]
    [InlineData("search --text あ --top 0")]
    [InlineData("search --text あ --top many")]
    [InlineData("play 7")]
    [InlineData("ingest")]
    [InlineData("dance")]
    public void Bad_usage_exits_with_2_and_prints_nothing_as_a_result(string arguments) =>
        Assert.True(Anpi(arguments.Split(' ')) is (2, "", ['a', 'n', 'p', 'i', ':', ..]));

    private static JsonNode[] Json((int Status, string Output, string Errors) result)
    {
        Assert.True(result.Status == 0, result.Errors);
        return
        [
            .. result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!),
        ];
    }

    private (int Status, string Output, string Errors) Anpi(params string[] arguments) =>
        Tool.Anpi([.. arguments, "--data", _scratch.DataPath]);
}
