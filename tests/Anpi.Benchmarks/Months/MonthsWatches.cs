using System.Text.Json;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Device;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>Both lists full, with watches as old as the archive. The last of each is for the new message's name.</summary>
internal static class MonthsWatches
{
    public const int OfBox = 100;
    public const int OfVisitors = 500;

    private const int VoiceSamples = Sound.Rate * 3 / 2;

    private static readonly Bookmark Start = new(0, 0, 0);

    private static readonly string[] Surnames = (
        "さとう すずき たかはし たなか いとう わたなべ やまもと なかむら こばやし かとう よしだ やまだ ささき "
        + "やまぐち まつもと いのうえ きむら はやし しみず やまざき もり あべ いけだ はしもと いしかわ"
    ).Split(' ');

    private static readonly string[] GivenNames = (
        "はなこ たろう いちろう ようこ まこと なおみ おさむ かおり つよし えみこ "
        + "しげる れいこ すすむ ちよこ ゆたか まゆみ のぼる ふみこ いさむ せつこ"
    ).Split(' ');

    public static void Make(DataFolder data)
    {
        // There are not 99 spoken names to hand, so pieces of a prompt stand in for them.
        float[] speech = Speaker.Prompt("none-advice");
        var list = new WatchList(data);
        for (int n = 1; n < OfBox; n++)
        {
            int start = (speech.Length - VoiceSamples) / OfBox * n;
            list.Add($"voice {n}", speech[start..(start + VoiceSamples)], Start, known: []);
        }

        list.Add(Sample.Names[3], Sample.Question(), Start, known: []);

        IEnumerable<string> others = Surnames.SelectMany(surname => GivenNames.Select(given => surname + given));
        Directory.CreateDirectory(data.VisitorWatches);
        foreach ((int n, string name) in others.Take(OfVisitors - 1).Append(Sample.Names[3]).Index())
        {
            var watch = new Watch(Watch.CurrentFormat, n + 1, name, null, Start, [], [], Owner: $"visitor {n}");
            string path = Path.Combine(data.VisitorWatches, $"{watch.Id:D6}.json");
            File.WriteAllText(path, JsonSerializer.Serialize(watch, WatchJson.Default.Watch));
        }
    }

    public static bool LastHasNews(string folder, int count, long recording)
    {
        var files = new Files.NumberedFiles<Watch>(folder, WatchJson.Default.Watch, Watch.CurrentFormat);
        return files.Read(count)!.News.Any(news => news.Recording == recording);
    }

    /// <summary>Otherwise the next start's message would be a repeat.</summary>
    public static void ForgetNews(DataFolder data)
    {
        new WatchList(data).Update(OfBox, _ => []);
        new WatchList(data.VisitorWatches, OfVisitors).Update(OfVisitors, _ => []);
    }
}
