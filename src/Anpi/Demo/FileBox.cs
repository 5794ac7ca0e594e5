using System.Collections.Concurrent;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Device;

namespace Anpi.Demo;

/// <summary>The service, running in the background with files at its edges and a hand on its button.</summary>
internal sealed class FileBox : IDisposable
{
    private const int HoldMs = ButtonTiming.HoldMs + 50;
    private const int ReleaseMs = 2 * ButtonTiming.SettleMs;

    private readonly FileMicrophone _microphone = new();
    private readonly ScriptedPanel _panel = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;

    /// <param name="time">Times the service's retries and stalls; by default the system's.</param>
    public FileBox(Settings settings, ISoundInput radio, Action<string> log, TimeProvider? time = null)
        : this(settings, _ => AlwaysThere(radio), log, time) { }

    /// <param name="radio">Each station's input.</param>
    public FileBox(
        Settings settings,
        Func<StationSettings, Connector<ISoundInput>> radio,
        Action<string> log,
        TimeProvider? time
    )
    {
        var edges = new Edges(
            Radio: radio,
            Microphone: AlwaysThere<ISoundInput>(_microphone),
            Speaker: AlwaysThere<ISoundOutput>(Speaker),
            Panel: _ => _panel,
            Clock: Clock.Of(DataFolder.At(settings.Data)),
            Time: time ?? TimeProvider.System
        );
        Appliance = new Appliance(settings, edges, log);
        Appliance.Playing += Played.Enqueue;
        _running = Task.Factory.StartNew(() => Appliance.Run(_stop.Token), TaskCreationOptions.LongRunning);
    }

    public Appliance Appliance { get; }

    public FileSpeaker Speaker { get; } = new();

    /// <summary>Everything that the speaker has begun since the last question was asked.</summary>
    public ConcurrentQueue<Speech> Played { get; } = new();

    /// <summary>
    /// Holds the button, says the name after the chime, and lets go. Returns as the box stops listening.
    /// </summary>
    public void Ask(float[] name)
    {
        _panel.Press();
        WaitFor(() => Appliance.Listener.IsListening);
        Speaker.Take();
        Played.Clear();

        float[] echo = new float[(int)(Listener.EchoSeconds * Sound.Rate)];
        _microphone.Hear([.. echo, .. name]);
        Thread.Sleep(HoldMs);
        WaitFor(() => _microphone.IsEmpty);

        _panel.Release();
        Thread.Sleep(ReleaseMs);
        while (Appliance.Listener.IsListening)
        {
            _microphone.Hear(new float[FileMicrophone.BlockSamples]);
            WaitFor(() => _microphone.IsEmpty);
        }
    }

    public void WaitFor(Func<bool> condition)
    {
        while (!condition())
        {
            if (_running.IsCompleted)
            {
                // If the service failed, this throws its exception.
                _running.GetAwaiter().GetResult();
                throw new InvalidOperationException("the service stopped");
            }

            Thread.Sleep(1);
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        _running.Wait();
        Appliance.Dispose();
        _stop.Dispose();
    }

    private static Connector<T> AlwaysThere<T>(T device) => new(() => "file", _ => device);
}
