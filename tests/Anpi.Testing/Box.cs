using System.Collections.Concurrent;
using Anpi.Audio;
using Anpi.Device;

namespace Anpi.Testing;

/// <summary>The service on real libasound and a test GPIO driver. Its clock stands still until a test moves it, so no test depends on the machine's speed.</summary>
internal sealed class Box : TimeProvider, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;
    private readonly Settings _settings;
    private long _uptimeMs = 1;

    public Box(Scratch scratch, Settings? settings = null, float[]? broadcast = null)
    {
        PipeCard Card(float? hiss, float[]? first = null) =>
            new(scratch.Path(Guid.NewGuid().ToString("N")), hiss, first);
        (Radio, Microphone, Speaker, _settings) = (
            Card(0.006f, broadcast),
            Card(0.001f),
            Card(null),
            (settings ?? new Settings()) with
            {
                Data = scratch.DataPath,
            }
        );
        Microphone.Slow = true;
        Appliance = new Appliance(
            _settings,
            new Edges(
                new(Radio.Find, pcm => new AlsaInput(pcm)),
                new(Microphone.Find, pcm => new AlsaInput(pcm)),
                new(Speaker.Find, pcm => new AlsaOutput(pcm)),
                faults => new GpioPanel(() => Gpio, _settings, faults),
                new Clock(this, "boot", () => false)
            ),
            Log.Enqueue
        );
        Appliance.Speaker.Playing += part => Said.Enqueue(part is Speech.Prompt prompt ? prompt.Name : "(message)");
        _running = Task.Factory.StartNew(() => Appliance.Run(_stop.Token), TaskCreationOptions.LongRunning);
    }

    public Appliance Appliance { get; }

    public PipeCard Radio { get; }

    public PipeCard Microphone { get; }

    public PipeCard Speaker { get; }

    public TestGpio Gpio { get; } = new();

    public ConcurrentQueue<string> Said { get; } = new();

    public ConcurrentQueue<string> Log { get; } = new();

    public DateTimeOffset Date { get; set; } = DateTimeOffset.UnixEpoch.AddYears(60);

    public override long TimestampFrequency => 1000;

    public override long GetTimestamp() => Interlocked.Read(ref _uptimeMs);

    public override DateTimeOffset GetUtcNow() => Date;

    /// <summary>Moves the clock, and waits until the service has looked at the button and the time again.</summary>
    public void Pass(long ms)
    {
        Interlocked.Add(ref _uptimeMs, ms);
        long reads = Gpio.Reads;
        Tool.WaitFor(() => Gpio.Reads > reads + 2);
    }

    /// <summary>The contact bounces each time.</summary>
    public void Button(bool down)
    {
        foreach (bool level in new[] { down, !down, down })
        {
            Gpio.Grounded[_settings.ButtonPin] = level;
            Pass(2);
        }

        Pass(Controls.SettleMs + 1);
    }

    public void Tap()
    {
        Button(down: true);
        Button(down: false);
    }

    public void Hears(string prompt)
    {
        try
        {
            Tool.WaitFor(() => Said.Contains(prompt));
        }
        catch (TimeoutException)
        {
            Assert.Fail($"'{prompt}' was never said. Said: {string.Join(' ', Said)}. Log: {string.Join("; ", Log)}");
        }
    }

    /// <summary>Speaks once the box listens, and then keeps quiet.</summary>
    public void Say(float[] sound, double quietSeconds = 1.6)
    {
        Tool.WaitFor(() => Appliance.Listener.IsListening);
        Said.Clear();
        Speaker.Take();
        Microphone.Give(Sample.Noise(0.3, 0.001f), sound, Sample.Noise(quietSeconds, 0.001f));
    }

    /// <returns>The prompts of the answer.</returns>
    public string Ask(string question)
    {
        Tap();
        Say(Sample.Question(question));
        Hears("offer-watch");
        return string.Join(' ', Said);
    }

    /// <summary>Lets the offer to watch run out.</summary>
    public void Rest() =>
        Tool.WaitFor(() =>
        {
            // The clock stands while the box speaks, or it would move further on a slower machine.
            Pass(Appliance.State != State.Idle && Appliance.Speaker.IsQuiet ? Dialogue.OfferMs : 0);
            return Appliance.State == State.Idle && Appliance.Speaker.IsQuiet;
        });

    /// <summary>How often the lamp lights in six seconds: 0 when steady, 3 slow, 8 double, 24 fast.</summary>
    public int Flashes()
    {
        Pass(1);
        Gpio.LampWrites.Clear();
        for (int step = 0; step < 60; step++)
        {
            Pass(100);
        }

        return Gpio.LampWrites.Count(lit => lit);
    }

    public void Dispose()
    {
        (Speaker.Slow, Radio.Plugged, Microphone.Plugged) = (false, true, true);
        _stop.Cancel();
        _running.Wait();
        Appliance.Dispose();
        Array.ForEach([Radio, Microphone, Speaker], card => card.Dispose());
        _stop.Dispose();
    }
}
