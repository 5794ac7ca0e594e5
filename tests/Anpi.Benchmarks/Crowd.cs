using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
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

    private static readonly string[] Names = ["みずたにけんいち", "立花 さゆり", "くろさわみのる", "ふじもりなつこ", "平野 真紀子"];

    /// <param name="folder">An archive that is already large.</param>
    public static void Run(string folder, double seconds)
    {
        var clock = Stopwatch.StartNew();
        double fed = 0, late = 0;
        IEnumerable<float[]> radio = Enumerable.Repeat(Sound.Join(AudioFile.Read(Shipped.Path("sample/broadcast.opus"))), int.MaxValue).SelectMany(sound => sound.Chunk(Sound.Rate / 50)).Select(block =>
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
            using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(seconds));
            (ConcurrentBag<(HttpStatusCode Status, double Ms)> searches, List<double> delays) = ([], []);
            Task[] phones = [.. Enumerable.Range(0, clients).Select(n => Search(server.Urls.First(), n, searches, stop.Token))];
            while (!stop.IsCancellationRequested)
            {
                delays.Add(button.Ask(request));
            }

            Task.WaitAll(phones);
            Console.WriteLine($"{clients} clients: {delays.Count} questions at the button, median {Measures.Percentile(delays, 50):F0} ms, 95th percentile {Measures.Percentile(delays, 95):F0} ms, slowest {delays.Max():F0} ms; peak {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB"
                + (clients == 0 ? "" : $"; {searches.Count} searches, {searches.Count(search => search.Status != HttpStatusCode.OK)} refused, median {Measures.Percentile(searches.Select(search => search.Ms), 50):F0} ms"));
        }

        Console.WriteLine($"The radio was read at most {1000 * late:F0} ms late, where a card holds 2,000; {box.Appliance.Report.ToJson()}");
    }

    /// <summary>Each client has a loopback address of its own, as each phone has an address.</summary>
    private static async Task Search(string url, int number, ConcurrentBag<(HttpStatusCode, double)> searches, CancellationToken stop)
    {
        using var client = new HttpClient(new SocketsHttpHandler
        {
            UseProxy = false,
            ConnectCallback = async (context, cancel) =>
            {
                var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                socket.Bind(new IPEndPoint(new IPAddress([127, 0, 0, (byte)(2 + number)]), 0));
                await socket.ConnectAsync(context.DnsEndPoint, cancel);
                return new NetworkStream(socket, ownsSocket: true);
            },
        });
        for (int n = number; !stop.IsCancellationRequested; n++)
        {
            long began = Stopwatch.GetTimestamp();
            using HttpResponseMessage response = await client.PostAsync(url + "/search", new FormUrlEncodedContent([new("name", Names[n % Names.Length])]), CancellationToken.None);
            searches.Add((response.StatusCode, Stopwatch.GetElapsedTime(began).TotalMilliseconds));
        }
    }
}
