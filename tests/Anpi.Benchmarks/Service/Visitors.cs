using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace Anpi.Benchmarks;

/// <summary>The crowd's phones. Each searches without a pause, and fetches the first sound that it is offered.</summary>
internal static partial class Visitors
{
    private static readonly string[] Names =
    [
        "みずたにけんいち",
        "立花 さゆり",
        "くろさわみのる",
        "ふじもりなつこ",
        "平野 真紀子",
    ];

    public static string Run(int port, int count, double seconds)
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(seconds));
        (bool Served, bool Played, double Ms)[] searches =
        [
            .. Task.WhenAll(Enumerable.Range(0, count).Select(n => Visit(port, n, stop.Token)))
                .Result.SelectMany(visits => visits),
        ];
        return $"{searches.Length} searches, {searches.Count(search => !search.Served)} refused, {searches.Count(search => search.Played)} played, median {Measures.Percentile(searches.Select(search => search.Ms).DefaultIfEmpty(), 50):F0} ms";
    }

    /// <summary>Each has a loopback address of its own, as each phone has an address.</summary>
    private static async Task<List<(bool, bool, double)>> Visit(int port, int number, CancellationToken stop)
    {
        using var client = new HttpClient(
            new SocketsHttpHandler
            {
                UseProxy = false,
                ConnectCallback = async (context, cancel) =>
                {
                    var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                    socket.Bind(new IPEndPoint(new IPAddress([127, 0, 0, (byte)(2 + number)]), 0));
                    await socket.ConnectAsync(context.DnsEndPoint, cancel);
                    return new NetworkStream(socket, ownsSocket: true);
                },
            }
        );
        client.BaseAddress = new Uri($"http://127.0.0.1:{port}");
        List<(bool, bool, double)> searches = [];
        for (int n = number; !stop.IsCancellationRequested; n++)
        {
            long began = Stopwatch.GetTimestamp();
            using HttpResponseMessage page = await client.PostAsync(
                "/search",
                new FormUrlEncodedContent([new("name", Names[n % Names.Length])]),
                CancellationToken.None
            );
            double ms = Stopwatch.GetElapsedTime(began).TotalMilliseconds;
            using HttpResponseMessage? sound = Player()
                .Match(await page.Content.ReadAsStringAsync(CancellationToken.None))
                is { Success: true } player
                ? await client.GetAsync(player.Value, CancellationToken.None)
                : null;
            searches.Add((page.IsSuccessStatusCode && sound?.IsSuccessStatusCode != false, sound is not null, ms));
        }

        return searches;
    }

    [GeneratedRegex("/audio/[^\"]+")]
    private static partial Regex Player();
}
