namespace Anpi.Benchmarks;

/// <summary>What the kernel has counted for a running process.</summary>
internal sealed class ProcessUsage(int id)
{
    private const double TicksPerSecond = 100;

    public double ResidentMegabytes => Megabytes("VmRSS:");

    public double PeakMegabytes => Megabytes("VmHWM:");

    /// <summary>The kernel can drop the pages of files, such as code and models, when memory is short.</summary>
    public string Memory =>
        $"peak {PeakMegabytes:F0} MB, now {ResidentMegabytes:F0} MB of which {Megabytes("RssFile:"):F0} are files";

    /// <summary>User and system time, including that of threads which have ended.</summary>
    public double ProcessorSeconds => SecondsIn($"/proc/{id}");

    /// <summary>User and system time of the threads whose names begin so.</summary>
    public double ProcessorSecondsOf(string[] threads)
    {
        bool IsWanted(string task)
        {
            string name = Read(task, "comm");
            return Array.Exists(threads, thread => name.StartsWith(thread, StringComparison.Ordinal));
        }

        return Directory.GetDirectories($"/proc/{id}/task").Where(IsWanted).Sum(SecondsIn);
    }

    /// <summary>Empty for a thread that has just ended.</summary>
    private static string Read(string task, string file) => Device.Hardware.Read(Path.Combine(task, file)) ?? "";

    private static double SecondsIn(string task)
    {
        // These are the fields 14 and 15 of proc_pid_stat(5). The name before them may hold spaces.
        string[] afterName = Read(task, "stat").Split(") ")[^1].Split(' ');
        return (long.Parse(afterName[11]) + long.Parse(afterName[12])) / TicksPerSecond;
    }

    private double Megabytes(string field)
    {
        string line = File.ReadLines($"/proc/{id}/status")
            .First(line => line.StartsWith(field, StringComparison.Ordinal));
        long kibibytes = long.Parse(line[field.Length..^"kB".Length]);
        return kibibytes * 1024 / 1e6;
    }
}
