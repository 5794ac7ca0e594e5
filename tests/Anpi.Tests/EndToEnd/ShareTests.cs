using System.Diagnostics;
using System.Text.Json.Nodes;
using Anpi.Archive;
using Anpi.Search;

namespace Anpi.Tests;

/// <summary>Three boxes and one stick, through the real command.</summary>
public sealed class ShareTests : IDisposable
{
    private const string Key = "seven blue herons";

    private readonly Scratch _a = new();
    private readonly Scratch _b = new();
    private readonly Scratch _c = new();

    public ShareTests() => Directory.CreateDirectory(Stick);

    private string Stick => _a.Path("stick");

    private string[] Pieces => [.. Directory.GetFiles(Stick, "*.anpi", SearchOption.AllDirectories).Order()];

    public void Dispose() => Array.ForEach([_a, _b, _c], box => box.Dispose());

    [Fact]
    public void A_stick_that_goes_round_three_boxes_gives_each_every_broadcast_once_and_nothing_private()
    {
        _a.Ingest(Sample.Question("list"));
        _a.Import("private", "ひみつのなまえ");
        new WatchList(_a.Data).Add("ひみつたろう", voice: null, new Bookmark(0, 0, 0), known: []);
        _b.Record(Broadcasts.Radio("b", 60, verified: true, "港FM"), Sample.Message(3));
        _b.CatchUp();
        _c.Store(_a.Path("broadcast.wav"));
        File.WriteAllText(Path.Combine(Stick, "Thumbs.db"), "someone else's");

        Array.ForEach([_a, _b, _c, _a], box => Assert.Equal(0, Share(box).Status));
        JsonNode again = Share(_b).Report;
        _c.CatchUp();

        Assert.Equal((0, 0, 2), (Count(again, "taken"), Count(again, "sent"), Pieces.Length));
        Assert.Equal(_b.Contents.Order(), _c.Contents.Order());
        Assert.Equal(Playlist(_a, "いしかわはるみ"), Playlist(_b, "いしかわはるみ"));
        Assert.NotNull(_b.Search("いしかわはるみ").Playlist.Items[0].Excerpt.Heading);
        string everything = string.Concat(
            Directory.GetFiles(Stick, "*", SearchOption.AllDirectories).Select(File.ReadAllText)
        );
        Assert.DoesNotMatch($"ひみつ|private|import.tsv|{Key}", everything);
        Assert.Contains("someone else's", everything);

        _c.Disconnect();
        File.WriteAllText(_c.Data.Database, "ruined beyond all repair");
        Assert.Equal(0, Tool.Anpi("rebuild", "--data", _c.DataPath).Status);
        PlaylistItem item = Assert.Single(_c.Search(Sample.Names[3]).Playlist.Items);
        Moment began = Recording.Of(_c.Data, item.Excerpt.Recording).MomentAt(0)!;
        Assert.Equal(
            ("港FM", Broadcasts.Quake.AddHours(1), true),
            (item.Hit.Message.Station, began.Utc, began.Verified)
        );
        Assert.True(Sample.Says(item.Excerpt.Samples(_c.Data), Sample.Names[3]));
    }

    [Fact]
    public void A_stick_that_is_pulled_in_either_direction_harms_nothing_and_the_next_time_goes_on()
    {
        const int Files = 80;
        string[] names = [.. Enumerable.Range(0, Files).Select(n => $"file{n}")];
        Array.ForEach(names, name => _a.RecordTone(Broadcasts.File(name)));

        using (Process sending = Start(_a))
        {
            Assert.True(SpinWait.SpinUntil(() => Pieces.Length > 0, TimeSpan.FromSeconds(90)));
            PullFrom(sending, then: () => { });
        }

        int sentFirst = Pieces.Length;
        Assert.InRange(sentFirst, 1, Files - 1);
        Assert.Equal(Files - sentFirst, Count(Share(_a).Report, "sent"));

        // The command waits for the database once it has stored its first sound.
        _b.Database.Execute("BEGIN IMMEDIATE");
        using (Process taking = Start(_b))
        {
            Tool.WaitFor(() => Recording.All(_b.Data).Length > 0);
            PullFrom(taking, then: () => _b.Database.Execute("COMMIT"));
        }

        string[] takenFirst = SourcesNewestFirst(_b);
        Assert.InRange(takenFirst.Length, 1, Files - 1);
        Assert.Equal(Enumerable.Reverse(names).Take(takenFirst.Length), takenFirst);
        Assert.Equal(Files - takenFirst.Length, Count(Share(_b).Report, "taken"));
        Assert.Equal(Enumerable.Reverse(names), SourcesNewestFirst(_b));
        Assert.Empty(Directory.GetFiles(Stick, "*.part", SearchOption.AllDirectories));
    }

    [Fact]
    public void What_another_key_signed_is_refused_and_left_alone()
    {
        _a.RecordTone(Broadcasts.File("a"));
        _b.RecordTone(Broadcasts.File("b"));
        Share(_a);
        string piece = Assert.Single(Pieces);
        byte[] before = File.ReadAllBytes(piece);

        (int status, JsonNode report) = Share(_b, key: "eight red cranes");

        Assert.Equal((2, 0, 1), (status, Count(report, "taken"), Count(report, "sent")));
        Assert.Contains("another key", (string?)Assert.Single(report["refused"]!.AsArray())!["reason"]);
        Assert.Equal(before, File.ReadAllBytes(piece));
    }

    [Fact]
    public void Altered_cut_and_swapped_files_are_refused_until_a_box_that_has_them_writes_them_again()
    {
        Array.ForEach(["1", "2", "3", "4", "5"], name => _a.RecordTone(Broadcasts.File(name)));
        Share(_a);
        string[] pieces = Pieces;
        byte[] altered = File.ReadAllBytes(pieces[0]);
        altered[^20] ^= 1;
        File.WriteAllBytes(pieces[0], altered);
        File.WriteAllBytes(pieces[1], File.ReadAllBytes(pieces[1])[..^1]);
        File.Copy(pieces[3], pieces[2], overwrite: true);

        (int status, JsonNode report) = Share(_b);

        Assert.Equal((2, 2), (status, Count(report, "taken")));
        Assert.Equal(pieces[..3], report["refused"]!.AsArray().Select(item => (string?)item!["path"]));
        Assert.Equal(3, (int)Share(_a).Report["repaired"]!);
        Assert.Equal((0, 5), (Share(_b).Status, Recording.All(_b.Data).Length));
    }

    [MountFact]
    public void On_a_full_stick_older_broadcasts_give_way_to_newer_ones_only()
    {
        void Record(Scratch box, params int[] hours) =>
            Array.ForEach(hours, hour =>
                box.RecordTone(Broadcasts.Radio("boot", 60 * hour, verified: true, $"hour{hour}"), seconds: 12)
            );
        Record(_a, 2, 3, 4, 6);
        Record(_b, 1, 5, 7);
        // There is room for three pieces, beside what a stick always keeps free.
        const string Script = """
            mount -t tmpfs -o size=1m stick "$0" && head -c 680k /dev/zero >"$0/photos" || exit
            for data in "$3" "$4" "$5"; do dotnet "$1" share --config "$2" --data "$data" --json "$0" || exit; done
            test -s "$0/photos"
            """;

        (int status, string output, string errors) = Tool.Run(
            "unshare",
            ["-rm", "sh", "-c", Script, Stick, Tool.Product, Config(_a, Key), _a.DataPath, _b.DataPath, _c.DataPath]
        );

        Assert.True(status == 0, errors);
        Assert.Equal(1, (int)JsonNode.Parse(output.Split('\n')[0])!["skipped"]!["no_room_on_stick"]!);
        Assert.Equal(
            ["hour5", "hour6", "hour7"],
            Recording.All(_c.Data).Select(recording => recording.ReadOrigin()!.Station).Order()
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("[share]\nkey = s3cret7")]
    [InlineData("[share]\nkey s3cret-and-long")]
    [InlineData("[sound]\nkey: s3cret-and-long==")]
    public void Without_a_good_key_sharing_is_off_and_no_message_shows_it(string config)
    {
        _a.RecordTone(Broadcasts.File("a"));

        (int status, _, string errors) = Tool.Anpi(
            "share",
            "--data",
            _a.DataPath,
            "--config",
            _a.Text("a.conf", config),
            Stick
        );

        Assert.Equal(2, status);
        Assert.Contains("sharing is off", errors);
        Assert.DoesNotContain("s3cret", errors);
        Assert.Empty(Directory.GetFileSystemEntries(Stick));
    }

    [Fact]
    public void A_stick_of_a_newer_format_is_refused_untouched()
    {
        _a.RecordTone(Broadcasts.File("a"));
        string root = Directory.CreateDirectory(Path.Combine(Stick, "ANPI-SHARE")).FullName;
        File.WriteAllText(Path.Combine(root, "format"), "anpi-share 2\n");

        (int status, _, string errors) = Tool.Anpi(Arguments(_a, Key));

        Assert.Equal(1, status);
        Assert.Contains("newer release", errors);
        Assert.Equal(2, Directory.GetFileSystemEntries(Stick, "*", SearchOption.AllDirectories).Length);
    }

    private static int Count(JsonNode report, string way) => (int)report[way]!["pieces"]!;

    private static string Config(Scratch box, string key) => box.Text("anpi.conf", $"[share]\r\nkey = {key}\r\n");

    private static string[] Playlist(Scratch box, string name) =>
        [
            .. box.Search(name)
                .Playlist.Items.SelectMany(item =>
                    item.Excerpt.Spans.Select(span => $"{item.Hit.Message.Source} {span}")
                ),
        ];

    private static string[] SourcesNewestFirst(Scratch box) =>
        [
            .. new Chronology(box.Data)
                .NewestFirst(Recording.All(box.Data), recording => new SoundPoint(recording.Id, 0))
                .Select(recording => recording.ReadOrigin()!.Source),
        ];

    private string[] Arguments(Scratch box, string key) =>
        ["share", "--data", box.DataPath, "--config", Config(box, key), "--json", Stick];

    private (int Status, JsonNode Report) Share(Scratch box, string key = Key)
    {
        (int status, string output, string errors) = Tool.Anpi(Arguments(box, key));
        Assert.True(output != "", errors);
        return (status, JsonNode.Parse(output)!);
    }

    private Process Start(Scratch box) => Tool.Start("nice", ["dotnet", Tool.Product, .. Arguments(box, Key)]);

    /// <summary>Leaves an empty mount point until the command has failed, and then puts the stick back.</summary>
    private void PullFrom(Process command, Action then)
    {
        string pocket = _a.Path("pocket");
        Directory.Move(Stick, pocket);
        Directory.CreateDirectory(Stick);
        then();
        command.WaitForExit();
        Assert.Equal(1, command.ExitCode);
        Directory.Delete(Stick, recursive: true);
        Directory.Move(pocket, Stick);
    }
}
