using Anpi.Archive;
using Anpi.Audio;
using Anpi.Device;
using Anpi.Files;

namespace Anpi.Benchmarks;

/// <summary>
/// The processor time that an hour of one station costs the service. The radio plays in real time, since the threads
/// that only wait and look cost by the hour too. Afterwards it is asked for a name, for its peak memory.
/// </summary>
internal static class HourOfRadio
{
    private const int Questions = 3;

    // By then the models are loaded, and most of the code has been compiled for the last time.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(60);

    private static readonly Stage[] Stages =
    [
        new("Recording", ["radio", "recorder"]),
        new("Recognition and indexing", ["archivist", "merger"]),
    ];

    public static void Run(string folder, double minutes, string[] broadcasts)
    {
        string[] files = [Shipped.Path("sample/broadcast.opus"), .. broadcasts];
        using var service = new RunningService(folder, RadioCard.Repeating(files), speed: 1);
        ProcessUsage usage = service.Usage;
        Thread.Sleep(WarmUp);

        double fedBefore = service.Radio.FedSeconds;
        double allBefore = usage.ProcessorSeconds;
        double[] before = [.. Stages.Select(stage => usage.ProcessorSecondsOf(stage.Threads))];
        Thread.Sleep(TimeSpan.FromMinutes(minutes));

        double hours = (service.Radio.FedSeconds - fedBefore) / 3600;
        double all = (usage.ProcessorSeconds - allBefore) / hours;
        double[] spent =
        [
            .. Stages.Select((stage, n) => (usage.ProcessorSecondsOf(stage.Threads) - before[n]) / hours),
        ];
        Console.WriteLine("| Work | Processor seconds an hour |\n|---|---|");
        foreach ((Stage stage, double seconds) in Stages.Zip(spent))
        {
            Console.WriteLine($"| {stage.Name} | {seconds:F0} |");
        }

        Console.WriteLine($"| The button, the microphone and the rest | {all - spent.Sum():F0} |");
        Console.WriteLine($"| All | {all:F0} |");
        Console.WriteLine($"{BacklogSeconds(folder):F0} s were not yet searchable; over 30 mean that it fell behind");
        Console.WriteLine($"While recording: {usage.Memory}");

        float[] request = AudioFile.ReadShort(Shipped.Path("sample/request.opus"), Listener.MaxSeconds);
        string[] verdicts = [.. Enumerable.Range(0, Questions).Select(_ => service.Ask(request).Verdict)];
        Console.WriteLine($"After answering {string.Join(", ", verdicts)}: {usage.Memory}; {service.Report}");
    }

    private static double BacklogSeconds(string folder)
    {
        var data = DataFolder.At(folder);
        using var database = Database.ToRead(data.Database);
        return Coverage.Of(data, database).BacklogSeconds;
    }

    private sealed record Stage(string Name, string[] Threads);
}
