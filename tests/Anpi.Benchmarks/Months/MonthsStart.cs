using System.Diagnostics;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Commands;
using Anpi.Demo;
using Anpi.Device;

namespace Anpi.Benchmarks;

/// <summary>One start of the service and its page, timed from the start of this process. The radio reads one message at once, in real time.</summary>
internal static class MonthsStart
{
    private const int BlockMs = 100;
    private const int GiveUpSeconds = 90;

    /// <param name="message">The new message's sound.</param>
    public static void Run(string folder, string message)
    {
        DateTime began = Process.GetCurrentProcess().StartTime;
        double Seconds() => (DateTime.Now - began).TotalSeconds;

        var data = DataFolder.At(folder);
        long live = Recording.All(data)[^1].Id + 1;
        var settings = new Settings { Data = folder, WebUrl = "http://127.0.0.1:0" };
        var radio = new FileRadio(InRealTime(AudioFile.ReadShort(message, maxSeconds: 60)));
        using var box = new FileBox(settings, radio, Console.Error.WriteLine);
        Task<Web.WebServer?> page = Task.Run(() => WebCommands.Beside(box.Appliance, settings));

        bool IsAnnounced() =>
            box.Played.Contains(new Speech.Prompt("news"))
            && MonthsWatches.LastHasNews(data.Watches, MonthsWatches.OfBox, live);

        Func<bool>[] goals =
        [
            () => box.Appliance.DurableSeconds > 0,
            () => HasMessage(data, live),
            IsAnnounced,
            () => MonthsWatches.LastHasNews(data.VisitorWatches, MonthsWatches.OfVisitors, live),
        ];
        string?[] times = new string?[goals.Length];
        while (times.Contains(null) && Seconds() < GiveUpSeconds)
        {
            for (int goal = 0; goal < goals.Length; goal++)
            {
                times[goal] ??= goals[goal]() ? $"{Seconds():F1} s" : null;
            }

            Thread.Sleep(BlockMs);
        }

        string reached = string.Join(" | ", times.Select(time => time ?? "never"));
        Console.WriteLine($"{reached} | {MegabytesOf("rchar"):F0} | {MegabytesOf("read_bytes"):F0}");
        page.Result?.Dispose();
    }

    private static IEnumerable<float[]> InRealTime(float[] message)
    {
        const int BlockSamples = BlockMs * Sound.SamplesPerMs;
        IEnumerable<float[]> quiet = Enumerable.Range(0, int.MaxValue).Select(_ => new float[BlockSamples]);
        var clock = Stopwatch.StartNew();
        foreach ((int n, float[] block) in message.Chunk(BlockSamples).Concat(quiet).Index())
        {
            Thread.Sleep((int)Math.Max(0, (n + 1L) * BlockMs - clock.ElapsedMilliseconds));
            yield return block;
        }
    }

    private static bool HasMessage(DataFolder data, long recording)
    {
        try
        {
            using var connection = Database.Connect(data.Database, Microsoft.Data.Sqlite.SqliteOpenMode.ReadOnly);
            using var command = connection.CreateCommand();
            command.CommandText = $"SELECT 1 FROM messages WHERE recording = {recording}";
            return command.ExecuteScalar() is not null;
        }
        catch (Microsoft.Data.Sqlite.SqliteException)
        {
            // It is ruined, or not made anew yet.
            return false;
        }
    }

    private static double MegabytesOf(string counter)
    {
        string line = File.ReadLines("/proc/self/io").First(line => line.StartsWith(counter, StringComparison.Ordinal));
        return long.Parse(line.Split(' ')[1]) / 1e6;
    }
}
