using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Device;

namespace Anpi.Tests;

public sealed class ServiceProcessTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Kills_at_random_moments_lose_nothing_durable_and_leave_no_duplicate_or_hole()
    {
        (int messages, _, double worstLoss) = Kills.Run(_scratch.Root, rounds: 8, seed: 1);
        Assert.True(messages > 5);
        Assert.InRange(worstLoss, 0, 5);
    }

    [Fact]
    public void An_ingest_that_is_killed_and_run_again_ends_as_an_unbroken_one()
    {
        using var unbroken = new Scratch();
        unbroken.Ingest(Sample.Broadcast, Sample.Broadcast, Sample.Broadcast);
        string[] arguments = ["ingest", "--data", _scratch.DataPath, unbroken.Path("broadcast.wav")];
        bool HasStoredSound() =>
            Directory.GetFiles(_scratch.Data.Root, "*.opus", SearchOption.AllDirectories).Length > 0;
        bool HasMessages() => _scratch.Messages.Length > 0;
        Func<bool>[] moments = [HasStoredSound, HasMessages];
        foreach (Func<bool> moment in moments)
        {
            using Process ingest = Tool.Start("dotnet", [Tool.Product, .. arguments]);
            Tool.WaitFor(moment);
            ingest.Kill();
            ingest.WaitForExit();
        }

        Assert.Equal(0, Tool.Anpi(arguments).Status);
        Assert.Equal(unbroken.Contents, _scratch.Contents);
        Assert.Empty(Directory.GetDirectories(_scratch.Data.Incoming));
    }

    [Fact]
    public void Systemd_is_told_of_readiness_progress_and_a_clean_stop_and_enter_is_the_button()
    {
        using var socket = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified)
        {
            ReceiveTimeout = 60_000,
        };
        socket.Bind(new UnixDomainSocketEndPoint(_scratch.Path("notify")));
        void Told(string start)
        {
            byte[] buffer = new byte[500];
            string message;
            do
            {
                int length = socket.Receive(buffer);
                message = Encoding.UTF8.GetString(buffer, 0, length);
            } while (!message.StartsWith(start, StringComparison.Ordinal));
        }

        _scratch.Text(
            "asound.conf",
            $"pcm.out {{ type file slave.pcm {{ type null }} file \"{_scratch.Path("out.raw")}\" format raw }}"
        );
        string config = _scratch.Text(
            "a.conf",
            "[radio]\ncommand = head -c 320000 /dev/urandom; sleep 60\n[sound]\nspeaker = alsa:out"
        );
        using Process service = Tool.Start(
            "env",
            [
                $"NOTIFY_SOCKET={_scratch.Path("notify")}",
                $"ALSA_CONFIG_PATH={_scratch.Path("asound.conf")}",
                "dotnet",
                Tool.Product,
                "run",
                "--config",
                config,
                "--data",
                _scratch.DataPath,
            ]
        );
        Told("READY=1");
        Told("STATUS=0:00:09 recorded");
        Told("WATCHDOG=1");
        long played = new FileInfo(_scratch.Path("out.raw")).Length;
        service.StandardInput.WriteLine();
        Tool.WaitFor(() => new FileInfo(_scratch.Path("out.raw")).Length > played);

        Tool.Run("sh", ["-c", $"kill -TERM {service.Id}"]);
        Told("STOPPING=1");
        service.WaitForExit();
        Assert.Equal((0, 10_000), (service.ExitCode, Recording.All(_scratch.Data)[0].Extent().EndMs));
    }

    [Fact]
    public void Overruns_are_counted_and_a_radio_that_gives_nothing_starves_the_watchdog()
    {
        var time = new SkippingTime();
        using var box = new Demo.FileBox(new Settings { Data = _scratch.DataPath }, new FailingCard(), _ => { }, time);
        Assert.Null(box.Appliance.Stall);
        Tool.WaitFor(() => box.Appliance.Report.Overruns >= 2);

        time.Skip(Supervisor.StarvedAfter);
        Tool.WaitFor(() => box.Appliance.Stall == "no sound is reaching the card");
        Tool.WaitFor(() => box.Played.Contains(new Speech.Prompt("fault-card-failing")));
        Assert.Equal(2, box.Appliance.Report.Overruns);
    }

    [MountFact]
    public void A_full_card_is_a_fault_and_recording_goes_on_once_there_is_room()
    {
        Directory.CreateDirectory(_scratch.Path("card"));
        string config = _scratch.Text(
            "a.conf",
            "[radio]\ncommand = while :; do head -c 32000 /dev/urandom; sleep 0.1; done"
        );
        const string Script = """
            mount -t tmpfs -o size=16m card "$0" && cd "$0" || exit
            dotnet "$1" run --config "$2" --data data </dev/null &
            read -r _; cat /dev/zero >filler; read -r _; rm filler; read -r _
            find data -name '*.opus' -size +0 | wc -l; kill $!; wait $!
            """;
        using Process shell = Tool.Start(
            "unshare",
            ["-rm", "sh", "-c", Script, _scratch.Path("card"), Tool.Product, config]
        );
        var log = new ConcurrentQueue<string>();
        shell.ErrorDataReceived += (_, line) => log.Enqueue(line.Data ?? "");
        shell.BeginErrorReadLine();
        Func<string, bool>[] stages =
        [
            line => line.StartsWith("fault-no-speaker", StringComparison.Ordinal),
            line => line.StartsWith("fault-card-full: No space", StringComparison.Ordinal),
            line => line == "fault-card-full: over",
        ];
        foreach (Func<string, bool> next in stages)
        {
            Tool.WaitFor(() => log.Any(next));
            Thread.Sleep(1500);
            shell.StandardInput.WriteLine();
        }

        Assert.InRange(int.Parse(shell.StandardOutput.ReadToEnd()), 2, 10);
        shell.WaitForExit();
        Assert.Equal(0, shell.ExitCode);
    }

    /// <summary>It overruns twice, and then answers every read with no sound.</summary>
    private sealed class FailingCard : ISoundInput
    {
        public int Overruns { get; private set; }

        public RawBlock? Read()
        {
            Thread.Sleep(20);
            Overruns = Math.Min(2, Overruns + 1);
            return new RawBlock([], Sound.Rate, 1);
        }

        public void Dispose() { }
    }
}
