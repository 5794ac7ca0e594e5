using System.Diagnostics;
using Anpi.Archive;

namespace Anpi.Benchmarks;

/// <summary>Carries a day of radio from one box to another, through the real command.</summary>
internal static class SharedDay
{
    public static void Run(string folder)
    {
        string stick = Directory.CreateDirectory(Path.Combine(folder, "stick")).FullName;
        string config = Path.Combine(folder, "anpi.conf");
        File.WriteAllText(config, "[share]\nkey = only for measuring\n");
        var sender = DataFolder.Open(Path.Combine(folder, "sender"));
        var receiver = DataFolder.Open(Path.Combine(folder, "receiver"));
        MonthsFolder.Make(sender, hours: 24);

        Time("sending", "share", "--data", sender.Root, "--config", config, stick);
        Time("taking", "share", "--data", receiver.Root, "--config", config, stick);
        Time("plugging it in again", "share", "--data", receiver.Root, "--config", config, stick);

        using var database = new Database(receiver.Database);
        Coverage coverage = Coverage.Of(receiver, database);
        long stickBytes = new DirectoryInfo(stick)
            .EnumerateFiles("*", SearchOption.AllDirectories)
            .Sum(file => file.Length);
        Console.WriteLine(
            $"{stickBytes / 1e6:F0} MB on the stick; {new Messages(database).Count():N0} messages and "
                + $"{coverage.SearchableSeconds / 3600:F1} hours are searchable, and {coverage.BacklogSeconds:F0} s are not"
        );
    }

    private static void Time(string step, params string[] arguments)
    {
        var waited = Stopwatch.StartNew();
        const string Timed = "TIMEFORMAT='%U s of processor and %S s in the kernel'; time dotnet \"$@\" 2>/dev/null";
        (int status, string output, string times) = Tool.Run("bash", ["-c", Timed, "bash", Tool.Product, .. arguments]);
        Console.WriteLine($"{step}: status {status} after {waited.Elapsed.TotalSeconds:F1} s, with {times}{output}");
    }
}
