using System.Diagnostics;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Demo;
using Anpi.Device;
using Anpi.Files;

namespace Anpi.Benchmarks;

/// <summary>Feeds the real service many hours as fast as it takes them, and asks it a question every few seconds meanwhile.</summary>
internal static class Soak
{
    /// <param name="folder">On a small volume, so that retention has work to do.</param>
    /// <param name="broadcasts">Played round and round, with the sample that holds the name between them.</param>
    public static void Run(string folder, double hours, string[] broadcasts)
    {
        float[] name = AudioFile.ReadShort(Shipped.Path("sample/request.opus"), Listener.MaxSeconds);
        long samples = 0;
        IEnumerable<float[]> radio = Enumerable
            .Repeat(broadcasts, int.MaxValue)
            .SelectMany(files => files)
            .SelectMany(file => AudioFile.Read(Shipped.Path("sample/broadcast.opus")).Concat(AudioFile.Read(file)))
            .TakeWhile(block => (samples += block.Length) < hours * 3600 * Sound.Rate);
        using var box = new FileBox(new Settings { Data = folder }, new FileRadio(radio), Console.Error.WriteLine);
        (var card, List<double> delays, long leastFree, var button, int found) = (
            new DriveInfo(folder),
            [],
            long.MaxValue,
            new ButtonTimer(box),
            0
        );
        Console.WriteLine("| Hours fed | Resident MB | Hours kept | Free MB |\n|---|---|---|---|");
        for (int reported = 0; !box.Appliance.HasCaughtUp; Thread.Sleep(2000))
        {
            delays.Add(button.Ask(name));
            found += box.Played.Contains(new Speech.Prompt("found")) ? 1 : 0;
            leastFree = Math.Min(leastFree, card.AvailableFreeSpace);
            if (box.Appliance.DurableSeconds / 3600 is var fed && fed >= (reported + 1) * hours / 8 - 0.1)
            {
                reported++;
                double kept =
                    Recording.All(DataFolder.At(folder)).Sum(recording => recording.Chunks().Length)
                    * Recording.ChunkSeconds
                    / 3600.0;
                Console.WriteLine(
                    $"| {fed:F0} | {Environment.WorkingSet / 1e6:F0} | {kept:F1} | {card.AvailableFreeSpace / 1e6:F1} |"
                );
            }
        }

        Console.WriteLine(
            $"Peak {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB; least free {leastFree / 1e6:F1} of {card.TotalSize / 1e6:F0} MB; {box.Appliance.Report.ToJson()}"
        );
        Console.WriteLine(
            $"{delays.Count} questions, {found} found; to the first sound: median {Measures.Percentile(delays, 50):F0} ms, 95th percentile {Measures.Percentile(delays, 95):F0} ms"
        );
    }
}
