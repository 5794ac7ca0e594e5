using System.Diagnostics;
using Anpi.Archive;

namespace Anpi.Benchmarks;

/// <summary>Starts the service on a card that holds months of radio and every watch that it can, whole and then ruined.</summary>
internal static class Months
{
    /// <param name="folder">A new one. It is left in place.</param>
    public static void Run(string folder, int hours)
    {
        var making = Stopwatch.StartNew();
        var data = DataFolder.Open(Path.Combine(folder, "data"));
        if (Recording.All(data).Length > 0)
        {
            throw new IOException($"{data.Root} holds an archive already, and this would ruin it");
        }

        string message = Path.Combine(folder, "message.wav");
        Audio.WavWriter.Write(message, [Sample.Message(3)]);
        MonthsFolder.Make(data, hours);
        MonthsWatches.Make(data);
        Console.WriteLine($"{Describe(data)}; made in {making.Elapsed.TotalSeconds:F0} s.");

        Console.WriteLine(
            "| Start | Recording | Searchable | Announced | Visitor's news | MB read | MB from the disk |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|");
        Start("No watch checked yet", data, message);
        Ruin(data);
        Start("Database ruined", data, message);
        MonthsFolder.JoinRecordings(data);
        Ruin(data);
        Start("Ruined, all in one recording", data, message);
    }

    private static string Describe(DataFolder data)
    {
        using var database = new Database(data.Database);
        double hours = Coverage.Of(data, database).SearchableSeconds / 3600;
        long databaseMb = new FileInfo(data.Database).Length / 1_000_000;
        long indexMb = SegmentFile.All(data).Sum(path => new FileInfo(path).Length) / 1_000_000;
        return $"{hours:N0} hours, {new Messages(database).LastId():N0} messages, database {databaseMb:N0} MB, index {indexMb:N0} MB";
    }

    private static void Start(string name, DataFolder data, string message)
    {
        Evict(data.Database);
        Array.ForEach(SegmentFile.All(data), Evict);
        string[] arguments = [typeof(Months).Assembly.Location, "months-start", data.Root, message];
        (int status, string row, string log) = Tool.Run("dotnet", arguments);
        Console.Error.Write(log);
        Console.WriteLine(status == 0 ? $"| {name} | {row.Trim()} |" : $"| {name} | failed with status {status} |");

        // The next start must not find the new message in this one's recording.
        Directory.Delete(Recording.All(data)[^1].Folder, recursive: true);
        MonthsWatches.ForgetNews(data);
    }

    /// <summary>Drops a file from the system's cache, as a boot would.</summary>
    private static void Evict(string path)
    {
        Tool.Run("sync", [path]);
        Tool.Run("dd", [$"if={path}", "iflag=nocache", "count=0"]);
    }

    private static void Ruin(DataFolder data)
    {
        File.Delete(data.Database + "-wal");
        using FileStream file = File.OpenWrite(data.Database);
        byte[] garbage = new byte[1 << 16];
        new Random(1).NextBytes(garbage);
        file.Write(garbage);
    }
}
