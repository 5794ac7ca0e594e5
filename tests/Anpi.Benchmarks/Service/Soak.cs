using Anpi.Archive;
using Anpi.Audio;
using Anpi.Device;
using Anpi.Files;

namespace Anpi.Benchmarks;

/// <summary>Feeds the service many hours at an hour a minute, and asks it one question after another meanwhile.</summary>
internal static class Soak
{
    private const int Rows = 8;

    // Sound that came faster than it is stored would fill the radio's queue, whose 11 MB a box never needs.
    private const double Speed = 60;

    /// <param name="folder">On a small volume, so that retention has work to do.</param>
    /// <param name="broadcasts">Played round and round, with the sample that holds the name between them.</param>
    public static void Run(string folder, double hours, string[] broadcasts)
    {
        float[] request = AudioFile.ReadShort(Shipped.Path("sample/request.opus"), Listener.MaxSeconds);
        string[] files = [.. broadcasts.SelectMany(file => new[] { Shipped.Path("sample/broadcast.opus"), file })];
        using var service = new RunningService(folder, RadioCard.Repeating(files), Speed);
        var card = new DriveInfo(folder);
        long leastFree = long.MaxValue;
        List<(string Verdict, double DelayMs)> answers = [];
        Console.WriteLine("| Hours fed | Resident MB | Hours kept | Free MB |\n|---|---|---|---|");
        for (int row = 1; row <= Rows; row++)
        {
            while (service.Radio.FedSeconds < 3600 * hours * row / Rows)
            {
                answers.Add(service.Ask(request));
                leastFree = Math.Min(leastFree, card.AvailableFreeSpace);
            }

            Console.WriteLine(
                $"| {service.Radio.FedSeconds / 3600:F1} | {service.Usage.ResidentMegabytes:F0} "
                    + $"| {HoursKept(folder):F1} | {card.AvailableFreeSpace / 1e6:F1} |"
            );
        }

        double[] delays = [.. answers.Select(answer => answer.DelayMs)];
        Console.WriteLine(
            $"Peak {service.Usage.PeakMegabytes:F0} MB; "
                + $"least free {leastFree / 1e6:F1} of {card.TotalSize / 1e6:F0} MB; {service.Report}"
        );
        Console.WriteLine(
            $"{answers.Count} questions, {answers.Count(answer => answer.Verdict == "found")} found; to the first sound: "
                + $"median {Measures.Percentile(delays, 50):F0} ms, 95th percentile {Measures.Percentile(delays, 95):F0} ms"
        );
    }

    private static double HoursKept(string folder)
    {
        int chunks = Recording.All(DataFolder.At(folder)).Sum(recording => recording.Chunks().Length);
        return chunks * Recording.ChunkSeconds / 3600.0;
    }
}
