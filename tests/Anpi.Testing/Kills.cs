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
internal sealed class Kills
{
    private readonly string _folder;
    private readonly Random _random;
    private readonly DataFolder _data;
    private readonly short[] _sample;

    // How far each recording has been seen to reach on the card.
    private readonly Dictionary<long, long> _endMsById = [];

    private Kills(string folder, int seed)
    {
        _folder = folder;
        _random = new Random(seed);
        _data = DataFolder.Open(Path.Combine(folder, "data"));
        float[] broadcast = Sound.Join(AudioFile.Read(Shipped.Path("sample/broadcast.opus")));
        _sample = Array.ConvertAll(broadcast, Sound.ToInt16);
    }

    private double SeenSeconds => _endMsById.Values.Sum() / 1000.0;

    /// <exception cref="InvalidOperationException">A check failed.</exception>
    public static Outcome Run(string folder, int rounds, int seed)
    {
        var kills = new Kills(folder, seed);
        double worstLossSeconds = 0;
        for (int round = 0; round < rounds; round++)
        {
            if (round % 2 == 0)
            {
                kills.KillAtAnyMoment();
            }
            else
            {
                double lostSeconds = kills.KillWhileRecording();
                worstLossSeconds = Math.Max(worstLossSeconds, lostSeconds);
            }
        }

        kills.Recover();
        string[] recovered = kills.Contents();
        kills.CheckAgainstRebuild(recovered);
        kills.ObserveCard();
        return new Outcome(recovered.Length, kills.SeenSeconds, worstLossSeconds);
    }

    private static string Describe(Message message)
    {
        string posteriors = Convert.ToHexString(Posteriorgram.Encode(message.Slots, 0));
        return $"{message.Recording} {message.StartMs} {message.EndMs} {posteriors}";
    }

    private static void Check(bool holds, string failure)
    {
        if (!holds)
        {
            throw new InvalidOperationException(failure);
        }
    }

    private short[] RandomSound()
    {
        int start = _random.Next(_sample.Length);
        return [.. _sample[start..], .. _sample];
    }

    /// <summary>A burst gives the indexer a backlog to be killed in.</summary>
    /// <returns>Its length in seconds.</returns>
    private int StartBurst(Service service, short[] sound)
    {
        int seconds = _random.Next(6, 25);
        _ = service.Feed(sound.AsMemory(0, seconds * Sound.Rate));
        return seconds;
    }

    private void KillAtAnyMoment()
    {
        using var service = new Service(_folder, _data);
        StartBurst(service, RandomSound());
        Kill(service, afterMs: _random.Next(1500));
    }

    /// <summary>Waits for the burst to be stored first, so that the loss can be measured.</summary>
    /// <returns>The seconds of sound that were fed and did not reach the card.</returns>
    private double KillWhileRecording()
    {
        double beforeSeconds = SeenSeconds;
        short[] sound = RandomSound();
        using var service = new Service(_folder, _data);
        double fedSeconds = StartBurst(service, sound);
        double UnstoredSeconds() => fedSeconds - (SeenSeconds - beforeSeconds);
        Tool.WaitFor(() =>
        {
            ObserveCard();
            return UnstoredSeconds() < 1.5;
        });

        // Half of the time up to six more seconds follow, at four times the speed of a radio.
        int tenths = _random.Next(2) * _random.Next(60);
        for (int left = tenths - 1; left >= 0; left--)
        {
            service.Feed(sound.AsMemory((int)(fedSeconds * Sound.Rate), Sound.Rate / 10)).Wait();
            fedSeconds += 0.1;
            Thread.Sleep(left % 4 == 0 ? 100 : 0);
        }

        Kill(service, afterMs: _random.Next(100));
        return UnstoredSeconds();
    }

    private void Kill(Service service, int afterMs)
    {
        Thread.Sleep(afterMs);
        ObserveCard();
        service.Kill();
        ObserveCard();
    }

    private void ObserveCard()
    {
        var now = Recording.All(_data).ToDictionary(recording => recording.Id, recording => recording.Extent().EndMs);
        bool keptAll = _endMsById.All(seen => now.GetValueOrDefault(seen.Key) >= seen.Value);
        Check(keptAll, "sound that was on the card is gone");
        foreach ((long id, long endMs) in now)
        {
            _endMsById[id] = endMs;
        }
    }

    private void Recover()
    {
        using var service = new Service(_folder, _data);
        // The wait is for one after another, in the service's own order, so that a backlog is not taken for a hang.
        foreach (Recording recording in Recording.All(_data).Reverse())
        {
            Tool.WaitFor(() => IsIndexed(recording));
        }
    }

    private bool IsIndexed(Recording recording)
    {
        using var database = new Database(_data.Database);
        return Progress.Of(database, recording.Id)?.Complete == true;
    }

    private void CheckAgainstRebuild(string[] recovered)
    {
        int status = Tool.Anpi("rebuild", "--data", _data.Root).Status;
        Check(status == 0 && !File.Exists(_data.Database + ".damaged"), "the database was damaged");
        Check(recovered.SequenceEqual(Contents()), "the recovered messages differ from those of an unbroken run");
    }

    private string[] Contents()
    {
        using var database = new Database(_data.Database);
        return [.. new Messages(database).All().Select(Describe).Order()];
    }

    public sealed record Outcome(int Messages, double RecordedSeconds, double WorstLossSeconds);

    /// <summary>The service, with a radio command that passes on whatever is fed to it.</summary>
    private sealed class Service : IDisposable
    {
        private readonly FileStream _pipe;
        private readonly Process _process;
        private Task _feeding = Task.CompletedTask;

        public Service(string folder, DataFolder data)
        {
            string pipe = Path.Combine(folder, Guid.NewGuid().ToString("N"));
            string config = Path.Combine(folder, "anpi.conf");
            _pipe = Tool.Pipe(pipe);
            File.WriteAllText(config, $"[radio]\ncommand = exec cat '{pipe}'\n");
            _process = Tool.Start("dotnet", [Tool.Product, "run", "--config", config, "--data", data.Root]);
        }

        public Task Feed(ReadOnlyMemory<short> sound)
        {
            void Write() => _pipe.Write(MemoryMarshal.AsBytes(sound.Span));
            _feeding = Task.Factory.StartNew(Write, TaskCreationOptions.LongRunning);
            return _feeding;
        }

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
                _feeding.Wait();
                drain.Kill();
            }

            _pipe.Dispose();
            _process.Dispose();
        }
    }
}
