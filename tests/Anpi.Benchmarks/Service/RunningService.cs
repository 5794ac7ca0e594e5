using System.Diagnostics;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Device;

namespace Anpi.Benchmarks;

/// <summary>
/// <c>anpi run</c> in a process of its own, so that what is measured holds nothing of the benchmark. Its sound cards
/// are pipes behind libasound, and Enter is its button.
/// </summary>
internal sealed class RunningService : IDisposable
{
    private const float RoomHiss = 0.0005f;

    private static readonly TimeSpan TapAgainAfter = TimeSpan.FromSeconds(5);

    private readonly string _scratch = Directory.CreateTempSubdirectory("anpi-bench-").FullName;
    private readonly DataFolder _data;
    private readonly PipeCard _microphone;
    private readonly PipeCard _speaker;
    private readonly Process _process;
    private float[] _question = [];
    private long _askedAt;
    private volatile string? _verdict;

    /// <param name="moreConfig">Further sections of the config.</param>
    public RunningService(string folder, IEnumerable<float[]> radio, double speed, string moreConfig = "")
    {
        _data = DataFolder.At(folder);
        Radio = new RadioCard(Path.Combine(_scratch, "radio"), radio, speed);
        _microphone = new PipeCard(Path.Combine(_scratch, "microphone"), RoomHiss);
        _speaker = new PipeCard(Path.Combine(_scratch, "speaker"), hiss: null);
        string config = Path.Combine(_scratch, "anpi.conf");
        File.WriteAllText(
            config,
            $"""
            [radio]
            device = alsa:{Radio.Pcm}
            [sound]
            microphone = alsa:{_microphone.Find()}
            speaker = alsa:{_speaker.Find()}
            {moreConfig}
            """
        );

        // The variables are those of systemd/anpi.service.
        string[] environment = [$"ALSA_CONFIG_PATH={PipeCard.AlsaConfig}", "DOTNET_EnableDiagnostics=0"];
        _process = Tool.Start("env", [.. environment, .. Command, "run", "--config", config, "--data", folder]);
        // An exception that nobody catches skips every Dispose.
        AppDomain.CurrentDomain.UnhandledException += (_, _) => _process.Kill();
        _process.ErrorDataReceived += (_, line) => Follow(line.Data ?? "");
        _process.BeginErrorReadLine();
        WaitFor(() => Radio.FedSeconds > 1);
    }

    public RadioCard Radio { get; }

    public ProcessUsage Usage => new(_process.Id);

    public string Report => ServiceReport.Read(_data)!.ToJson();

    /// <summary>The program in the variable ANPI, such as an unpacked package's; otherwise the one that was built with this.</summary>
    private static string[] Command =>
        Environment.GetEnvironmentVariable("ANPI")?.Split(' ') ?? ["dotnet", Tool.Product];

    /// <summary>Taps the button, speaks, and waits until the dialogue is over.</summary>
    /// <returns>The delay runs from when the microphone is handed the whole question to the answer's first sound.</returns>
    public (string Verdict, double DelayMs) Ask(float[] question)
    {
        _question = [.. Sample.Silence(0.3), .. question, .. Sample.Silence(1.5)];
        _verdict = null;
        Interlocked.Exchange(ref _askedAt, 0);
        TapUntilListening();
        WaitFor(() => _verdict is not null && !_speaker.IsEmpty);
        double delayMs = Stopwatch.GetElapsedTime(Interlocked.Read(ref _askedAt)).TotalMilliseconds;

        // A tap that came any sooner would accept the offer of a watch.
        TimeSpan patience = TimeSpan.FromMilliseconds(Dialogue.OfferMs + 500);
        var quiet = Stopwatch.StartNew();
        while (quiet.Elapsed < patience)
        {
            Thread.Sleep(100);
            bool endsOffer = quiet.ElapsedMilliseconds > Dialogue.OfferMs / 2;
            if (_speaker.Discard() && !endsOffer)
            {
                quiet.Restart();
            }
        }

        return (_verdict!, delayMs);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _microphone.Dispose();
        _speaker.Dispose();
        Directory.Delete(_scratch, recursive: true);
    }

    /// <summary>Enter is a tap of 0.1 s, which a service that is still starting on a busy machine may miss.</summary>
    private void TapUntilListening()
    {
        Stopwatch? sinceTap = null;
        WaitFor(() =>
        {
            bool hasListened = Interlocked.Read(ref _askedAt) != 0;
            if (!hasListened && (sinceTap is null || sinceTap.Elapsed > TapAgainAfter))
            {
                _process.StandardInput.WriteLine();
                sinceTap = Stopwatch.StartNew();
            }

            return hasListened;
        });
    }

    private void WaitFor(Func<bool> condition) =>
        Tool.WaitFor(() => _process.HasExited ? throw new IOException("the service has ended") : condition());

    private void Follow(string logLine)
    {
        switch (logLine.Split(' '))
        {
            case ["listening"]:
                _microphone.Give(_question);
                Interlocked.Exchange(ref _askedAt, Stopwatch.GetTimestamp());
                _speaker.Discard();
                break;
            case ["answered", string verdict, ..]:
                _verdict = verdict;
                break;
            default:
                Console.Error.WriteLine(logLine);
                break;
        }
    }
}
