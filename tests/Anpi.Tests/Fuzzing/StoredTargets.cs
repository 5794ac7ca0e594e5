using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Anpi.Archive;
using Anpi.Device;
using Anpi.Files;
using Anpi.Manuscripts;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Tests;

/// <summary>The parsers of the config and of what the archive stores.</summary>
internal sealed class StoredTargets(Scratch scratch)
{
    private const string Config = """
        [storage]
        data = /var/lib/anpi
        max_mb = 100
        [radio]
        device = usb:1-1.2
        name = "みなとFM" # the station
        command = rtl_fm -f 82.5M -
        fm_mhz = ８２．５MHz
        [sound]
        speaker = Device
        [gpio]
        chip = gpiochip0
        button = GPIO17
        [i2c]
        battery_address = 0x40
        [web]
        url = http://127.0.0.1:8080
        pin = 123456
        wifi_name = anpi
        wifi_passphrase = long enough
        """;

    private static readonly PhoneSlot[] Slots = Sample.Said("やまだはなこさん");
    private static readonly Origin Origin = new(RecordingKind.Import, "a.tsv", Content: "00", After: 1);

    private readonly string _folder = Directory.CreateDirectory(scratch.Path("stored")).FullName;

    public FuzzTarget[] All()
    {
        byte[] posteriors = Posteriorgram.Encode(Slots, 0);
        byte[] marks = NameLattice.ForThread.Mark(Heard(Slots)).Encode();
        byte[] table = Utf8("source\tstart\tend\tphones\na\t0\t1.5\ty a m a d a\nb\t2\t3\ts a t o:\n");
        byte[] splitter = Utf8(new SplitterState([20, 30], 5, [0.5, 0.5], new TimeRange(0, 9)).ToJson());
        Type newer = typeof(NewerFormatException);
        Type damaged = typeof(DamagedDatabaseException);
        return
        [
            new("config", [Utf8(Config), Encoding.Unicode.GetBytes(Config)], ReadConfig),
            new("posteriorgram", [posteriors], ReadPosteriors, damaged),
            new("name marks", [marks], ReadMarks),
            new("splitter state", [splitter], ReadSplitter, damaged),
            new("origin", [Utf8(Origin.ToJson())], ReadOrigin, typeof(InvalidDataException), newer),
            new("import", [table], ReadImport, typeof(BadInputException)),
            new("transcript", [GoodTranscript(table)], ReadTranscript, typeof(InvalidDataException), newer)
            {
                Mutate = MutateGzip,
            },
            new("watch", [GoodWatch(posteriors)], ReadWatch, newer),
            new("manuscript", [GoodManuscript()], ReadManuscript, newer),
        ];
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static Likelihoods Heard(PhoneSlot[] slots) => new(slots, ErrorModels.Default.Radio);

    private static byte[] GoodWatch(byte[] posteriors)
    {
        News news = new(1, 0, 900, Certain: true, Played: false, posteriors, AtMs: 5, Heading: new TimeRange(0, 9));
        var watch = new Watch(
            Watch.CurrentFormat,
            1,
            "やまだ",
            null,
            new Bookmark(1, 1, 0),
            [news],
            [
                [1, 2],
            ],
            "owner"
        );
        return JsonSerializer.SerializeToUtf8Bytes(watch, WatchJson.Default.Watch);
    }

    private static byte[] GoodManuscript()
    {
        Person person = new("山田 花子", ["ヤマダ ハナコ"], Furigana: true);
        var manuscript = new Manuscript(Manuscript.CurrentFormat, 1, "a.csv", "名簿", "00", [person], ["本町"]);
        return JsonSerializer.SerializeToUtf8Bytes(manuscript, ManuscriptJson.Default.Manuscript);
    }

    private static byte[] MutateGzip(byte[] file, Random random)
    {
        if (random.Next(4) == 0)
        {
            return Mutation.Of(file, random);
        }

        var plain = new MemoryStream();
        using var unpacking = new GZipStream(new MemoryStream(file), CompressionMode.Decompress);
        unpacking.CopyTo(plain);
        var packed = new MemoryStream();
        using (var packing = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packing.Write(Mutation.Of(plain.ToArray(), random));
        }

        return packed.ToArray();
    }

    private static void ReadPosteriors(byte[] bytes)
    {
        PhoneSlot[] slots = Posteriorgram.Decode(bytes, 0);
        Assert.True(Messages.ArePhones(PhoneSlot.BestPhones(slots)));
        Assert.InRange(Heard(slots).Count, slots.Length, 2 * slots.Length + 2);
    }

    private static void ReadMarks(byte[] bytes)
    {
        if (NameMarks.Decode(bytes, Heard(Slots)) is { } marks)
        {
            Assert.All(marks.Scales, scale => Assert.InRange(scale, double.Epsilon, double.MaxValue));
        }
    }

    private static void ReadSplitter(byte[] bytes) =>
        Assert.NotNull(SplitterState.Parse(Encoding.UTF8.GetString(bytes)).Pauses);

    private static void ReadOrigin(byte[] bytes) =>
        Assert.NotNull(Origin.Parse(Encoding.UTF8.GetString(bytes), "chunk").Source);

    private byte[] GoodTranscript(byte[] table)
    {
        StoredTranscript.Write(scratch.Path("transcript"), Origin, TranscriptFile.Read(Saved(table)));
        return File.ReadAllBytes(scratch.Path("transcript"));
    }

    private void ReadConfig(byte[] bytes)
    {
        Settings settings = ConfigFile.Read(Saved(bytes));
        Assert.InRange(settings.Problems.Count, 0, 25);
        Assert.NotEqual(settings.ButtonPin, settings.LampPin);
    }

    private void ReadImport(byte[] bytes) =>
        Assert.All(TranscriptFile.Read(Saved(bytes)).ToArray(), line => Assert.True(line.DurationMs >= 0));

    private void ReadTranscript(byte[] bytes)
    {
        string path = Saved(bytes);
        Assert.All(StoredTranscript.Read(path).ToArray(), line => Assert.True(Messages.ArePhones(line.Phones)));
        StoredTranscript.ReadOrigin(path);
    }

    private void ReadWatch(byte[] bytes)
    {
        Saved(bytes);
        foreach (Watch watch in new WatchList(_folder, limit: 1).All())
        {
            Assert.All(watch.Nicknames, voice => Assert.Empty(Watch.Decode(voice)));
            Assert.All(watch.News, news => Assert.Equal(news.Recording, news.Excerpt.Recording));
        }
    }

    private void ReadManuscript(byte[] bytes)
    {
        Saved(bytes);
        foreach (Manuscript manuscript in new ManuscriptShelf(_folder).All())
        {
            Assert.InRange(manuscript.Characters, 0, bytes.Length);
            Assert.All(manuscript.People.SelectMany(person => person.Readings), Assert.NotNull);
        }
    }

    private string Saved(byte[] bytes)
    {
        // A new file is quicker than a truncated one, which some file systems flush.
        string path = Path.Combine(_folder, "000001.json");
        File.Delete(path);
        File.WriteAllBytes(path, bytes);
        return path;
    }
}
