using System.Collections.Concurrent;
using Anpi.Audio;
using Anpi.Device;

namespace Anpi.Demo;

/// <summary>The service, running in the background with files at its edges and a hand on its button.</summary>
internal sealed class FileBox : IDisposable
{
    private readonly FileMicrophone _microphone = new();
    private readonly ScriptedPanel _panel = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;

    public FileBox(Settings settings, ISoundInput radio, Action<string> log)
    {
        static Connector<T> Always<T>(T device) => new(() => "file", _ => device);
        Appliance = new Appliance(
            settings,
            new Edges(
                Always(radio),
                Always<ISoundInput>(_microphone),
                Always<ISoundOutput>(Speaker),
                _ => _panel,
                Clock.Of(Archive.DataFolder.At(settings.Data))
            ),
            log
        );
        Appliance.Speaker.Playing += Played.Enqueue;
        _running = Task.Factory.StartNew(() => Appliance.Run(_stop.Token), TaskCreationOptions.LongRunning);
    }

    public Appliance Appliance { get; }

    public FileSpeaker Speaker { get; } = new();

    /// <summary>Everything that the speaker has begun since the last question was asked.</summary>
    public ConcurrentQueue<Speech> Played { get; } = new();

    /// <summary>Holds the button, says the name after the chime, and lets go. Returns as the box stops listening.</summary>
    public void Ask(float[] name)
    {
        _panel.Down = true;
        WaitFor(() => Appliance.Listener.IsListening);
        Speaker.Take();
        Played.Clear();
        _microphone.Hear([.. new float[(int)(Listener.EchoSeconds * Sound.Rate)], .. name]);
        Thread.Sleep(Dialogue.HoldMs + 50);
        WaitFor(() => _microphone.IsEmpty);
        _panel.Down = false;
        for (Thread.Sleep(2 * Controls.SettleMs); Appliance.Listener.IsListening; WaitFor(() => _microphone.IsEmpty))
        {
            _microphone.Hear(new float[Sound.Rate / 50]);
        }
    }

    public void WaitFor(Func<bool> condition)
    {
        for (; !condition(); Thread.Sleep(1))
        {
            if (_running.IsCompleted)
            {
                _running.GetAwaiter().GetResult();
                throw new InvalidOperationException("the service stopped");
            }
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        _running.Wait();
        Appliance.Dispose();
        _stop.Dispose();
    }
}
