using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Anpi.Audio;
using Anpi.Device;
using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Benchmarks;

/// <summary>The service recording in real time, with a hand on its button, first alone and then while 30 clients search without a pause.</summary>
internal static class Crowd
{
    private const int Clients = 30;

    /// <param name="folder">An archive, which may already be large.</param>
    /// <param name="listedNames">A list of so many people is added to it first.</param>
    public static void Run(string folder, double seconds, int listedNames)
    {
        string broadcast = Shipped.Path("sample/broadcast.opus");
        Prepare("ingest", "--data", folder, broadcast);
        if (listedNames > 0)
        {
            AddList(folder, listedNames);
        }

        int port = FreePort();
        string page = $"[web]\nurl = http://127.0.0.1:{port}";
        using var service = new RunningService(folder, RadioCard.Repeating([broadcast]), speed: 1, page);
        float[] request = AudioFile.ReadShort(Shipped.Path("sample/request.opus"), Listener.MaxSeconds);
        Thread.Sleep(5000);
        foreach (int clients in new[] { 0, Clients })
        {
            Task<string> phones = Task.Run(() => Visitors.Run(port, clients, seconds));
            List<double> delays = [];
            var asking = Stopwatch.StartNew();
            while (asking.Elapsed.TotalSeconds < seconds)
            {
                delays.Add(service.Ask(request).DelayMs);
            }

            string searches = phones.Result;
            Console.WriteLine(
                $"{clients} clients: {delays.Count} questions at the button, median {Measures.Percentile(delays, 50):F0} ms, "
                    + $"slowest {delays.Max():F0} ms; {service.Usage.Memory}; {searches}"
            );
        }

        double lateMs = 1000 * service.Radio.MostLateSeconds;
        Console.WriteLine(
            $"The radio was read at most {lateMs:F0} ms late, where a card holds 2,000; {service.Report}"
        );
    }

    /// <summary>The people are the same each time, so a folder that has the list does not get it twice.</summary>
    private static void AddList(string folder, int people)
    {
        var random = new Random(1);
        NaistJdic.Entry[] surnames = [.. NaistJdic.Entries.Where(entry => entry.Term.Class == Term.Surname)];
        NaistJdic.Entry[] givenNames = [.. NaistJdic.Entries.Where(entry => entry.Term.Class == Term.GivenName)];
        List<string> rows = ["氏名,フリガナ"];
        while (rows.Count <= people)
        {
            NaistJdic.Entry surname = surnames[random.Next(surnames.Length)];
            NaistJdic.Entry givenName = givenNames[random.Next(givenNames.Length)];
            rows.Add($"{surname.Lemma} {givenName.Lemma},{surname.Term.Kana} {givenName.Term.Kana}");
        }

        using var scratch = new Scratch();
        Prepare("manuscript", "add", "--data", folder, scratch.Text("list.csv", string.Join('\n', rows)));
    }

    private static void Prepare(params string[] arguments)
    {
        (int status, string output, string errors) = Tool.Anpi(arguments);
        Console.Error.Write(status == 0 ? output : throw new IOException(errors));
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
