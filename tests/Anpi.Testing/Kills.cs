using System.Diagnostics;
using System.Runtime.InteropServices;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;

namespace Anpi.Testing;

/// <summary>
/// Kills the real service at random moments: while it starts, records, recognises and recovers. It checks that no
/// sound on the card is ever lost, that little is lost before the card, and that what is searchable in the end is
/// exactly what an unbroken run makes of the same recordings.
/// </summary>
internal static class Kills
{
    /// <exception cref="InvalidOperationException">A check failed.</exception>
    public static (int Messages, double RecordedSeconds, double WorstLossSeconds) Run(
        string folder,
        int rounds,
        int seed
    )
    {
        (var random, var data) = (new Random(seed), DataFolder.Open(Path.Combine(folder, "data")));
        short[] sample = Array.ConvertAll(
            Sound.Join(AudioFile.Read(Shipped.Path("sample/broadcast.opus"))),
            Sound.ToInt16
        );
        Dictionary<long, long> onCard = [];
        double worst = 0;
        for (int round = 0; round < rounds; round++)
        {
            double before = Seconds(onCard);
            // A burst gives the indexer a backlog to be killed in. Odd rounds wait for the burst to be stored, so that their loss can be measured.
            bool measures = round % 2 == 1;
            (short[] sound, int burst) = (
                [.. sample[random.Next(sample.Length)..], .. sample],
                random.Next(6, 25) * Sound.Rate
            );
            using var service = new Service(folder, data);
            _ = service.Feed(sound.AsMemory(0, burst));
            double fed = (double)burst / Sound.Rate;
            if (measures)
            {
                Tool.WaitFor(() => Seconds(Observe(data, onCard)) - before > fed - 1.5);
                for (
                    int tenths = random.Next(2) * random.Next(60);
                    tenths > 0;
                    tenths--, fed += 0.1, Thread.Sleep(tenths % 4 == 0 ? 100 : 0)
                )
                {
                    service.Feed(sound.AsMemory((int)(fed * Sound.Rate), Sound.Rate / 10)).Wait();
                }
            }

            Thread.Sleep(measures ? random.Next(100) : random.Next(1500));
            Observe(data, onCard);
            service.Kill();
            Observe(data, onCard);
            worst = measures ? Math.Max(worst, fed - (Seconds(onCard) - before)) : worst;
        }

        using (new Service(folder, data))
        {
            // One by one, in the service's own order, so that a long backlog is not taken for a hang.
            foreach (Recording recording in Recording.All(data).Reverse())
            {
                Tool.WaitFor(() => Read(data, database => Progress.Of(database, recording.Id)?.Complete == true));
            }
        }

        string[] recovered = Contents(data);
        Check(
            Tool.Anpi("rebuild", "--data", data.Root).Status == 0 && !File.Exists(data.Database + ".damaged"),
            "the database was damaged"
        );
        Check(recovered.SequenceEqual(Contents(data)), "the recovered messages differ from those of an unbroken run");
        return (recovered.Length, Seconds(Observe(data, onCard)), worst);
    }

    private static double Seconds(Dictionary<long, long> onCard) => onCard.Values.Sum() / 1000.0;

    private static Dictionary<long, long> Observe(DataFolder data, Dictionary<long, long> onCard)
    {
        Dictionary<long, long> now = Recording
            .All(data)
            .ToDictionary(recording => recording.Id, recording => recording.Extent().EndMs);
        Check(
            onCard.All(known => now.GetValueOrDefault(known.Key) >= known.Value),
            "sound that was on the card is gone"
        );
        foreach ((long id, long ms) in now)
        {
            onCard[id] = ms;
        }

        return onCard;
    }

    private static string[] Contents(DataFolder data) =>
        Read(data, database =>
            new Messages(database)
                .All()
                .Select(message =>
                    $"{message.Recording} {message.StartMs} {message.EndMs} {Convert.ToHexString(Posteriorgram.Encode(message.Slots, 0))}"
                )
                .Order()
                .ToArray()
        );

    private static T Read<T>(DataFolder data, Func<Database, T> read)
    {
        using var database = new Database(data.Database);
        return read(database);
    }

    private static void Check(bool holds, string failure) =>
        _ = holds ? 0 : throw new InvalidOperationException(failure);

    /// <summary>The service, with a radio command that passes on whatever is fed to it.</summary>
    private sealed class Service : IDisposable
    {
        private readonly FileStream _pipe;
        private readonly Process _process;
        private Task _fed = Task.CompletedTask;

        public Service(string folder, DataFolder data)
        {
            (string pipe, string config) = (
                Path.Combine(folder, Guid.NewGuid().ToString("N")),
                Path.Combine(folder, "anpi.conf")
            );
            _pipe = Tool.Pipe(pipe);
            File.WriteAllText(config, $"[radio]\ncommand = exec cat '{pipe}'\n");
            _process = Tool.Start("dotnet", [Tool.Product, "run", "--config", config, "--data", data.Root]);
        }

        public Task Feed(ReadOnlyMemory<short> sound) =>
            _fed = Task.Factory.StartNew(
                () => _pipe.Write(MemoryMarshal.AsBytes(sound.Span)),
                TaskCreationOptions.LongRunning
            );

        public void Kill()
        {
            Check(!_process.HasExited, "the service ended by itself");
            _process.Kill();
            _process.WaitForExit();
        }

        public void Dispose()
        {
            _process.Kill();
            _process.WaitForExit();
            // Frees a writer that is still waiting, and then the radio command.
            using (Process drain = Tool.Start("sh", ["-c", "exec cat \"$0\" >/dev/null", _pipe.Name]))
            {
                _fed.Wait();
                drain.Kill();
            }

            _pipe.Dispose();
            _process.Dispose();
        }
    }
}
