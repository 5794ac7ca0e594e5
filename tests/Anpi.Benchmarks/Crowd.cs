using System.Diagnostics;
using Anpi.Audio;
using Anpi.Commands;
using Anpi.Demo;
using Anpi.Device;
using Anpi.Files;

namespace Anpi.Benchmarks;

/// <summary>The real service recording in real time, with a hand on its button, first alone and then while 30 clients search without a pause.</summary>
internal static class Crowd
{
    private const int Clients = 30;

    /// <param name="folder">An archive that is already large.</param>
    public static void Run(string folder, double seconds)
    {
        var clock = Stopwatch.StartNew();
        double fed = 0,
            late = 0;
        IEnumerable<float[]> radio = Enumerable
            .Repeat(Sound.Join(AudioFile.Read(Shipped.Path("sample/broadcast.opus"))), int.MaxValue)
            .SelectMany(sound => sound.Chunk(Sound.Rate / 50))
            .Select(block =>
            {
                fed = fed == 0 ? clock.Elapsed.TotalSeconds : fed + 0.02;
                late = Math.Max(late, clock.Elapsed.TotalSeconds - fed);
                Thread.Sleep(TimeSpan.FromSeconds(Math.Max(0, fed - clock.Elapsed.TotalSeconds)));
                return block;
            });
        var settings = new Settings { Data = folder, WebUrl = "http://127.0.0.1:0" };
        using var box = new FileBox(settings, new FileRadio(radio), _ => { });
        using Web.WebServer server = WebCommands.Beside(box.Appliance, settings)!;
        var button = new ButtonTimer(box);
        float[] request = AudioFile.ReadShort(Shipped.Path("sample/request.opus"), Listener.MaxSeconds);
        Thread.Sleep(5000);
        foreach (int clients in new[] { 0, Clients })
        {
            // In a process of their own, so that their memory is not counted as the service's.
            using Process phones = Tool.Start(
                "dotnet",
                [
                    typeof(Crowd).Assembly.Location,
                    "visitors",
                    $"{new Uri(server.Urls.First()).Port}",
                    $"{clients}",
                    $"{seconds}",
                ]
            );
            List<double> delays = [];
            for (var asking = Stopwatch.StartNew(); asking.Elapsed.TotalSeconds < seconds || !phones.HasExited; )
            {
                delays.Add(button.Ask(request));
            }

            Console.WriteLine(
                $"{clients} clients: {delays.Count} questions at the button, median {Measures.Percentile(delays, 50):F0} ms, slowest {delays.Max():F0} ms; "
                    + $"peak {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB; {phones.StandardOutput.ReadToEnd().Trim()}{phones.StandardError.ReadToEnd()}"
            );
        }

        Console.WriteLine(
            $"The radio was read at most {1000 * late:F0} ms late, where a card holds 2,000; {box.Appliance.Report.ToJson()}"
        );
    }
}
