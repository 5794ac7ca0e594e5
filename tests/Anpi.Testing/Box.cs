using System.Collections.Concurrent;
using Anpi.Audio;
using Anpi.Device;

namespace Anpi.Testing;

/// <summary>
/// The service on real libasound and a test GPIO driver. Its clock stands still until a test moves it, so no test
/// depends on the machine's speed. Retries are timed apart from that clock, and a test can skip their waits.
/// </summary>
internal sealed class Box : TimeProvider, IDisposable
{
    private readonly SkippingTime _retryTime = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;
    private readonly Settings _settings;
    private long _uptimeMs = 1;

    public Box(Scratch scratch, Settings? settings = null, float[]? broadcast = null)
    {
        string NewPipe() => scratch.Path(Guid.NewGuid().ToString("N"));
        Radio = new PipeCard(NewPipe(), hiss: 0.006f, broadcast);
        Microphone = new PipeCard(NewPipe(), hiss: 0.001f) { Slow = true };
        Speaker = new PipeCard(NewPipe(), hiss: null);
        _settings = (settings ?? new Settings()) with { Data = scratch.DataPath };
        var edges = new Edges(
            Radio: _ => new(Radio.Find, pcm => new AlsaInput(pcm)),
            Microphone: new(Microphone.Find, pcm => new AlsaInput(pcm)),
            Speaker: new(Speaker.Find, pcm => new AlsaOutput(pcm)),
            Panel: faults => new GpioPanel(() => Gpio, _settings, _retryTime, faults),
            Clock: new Clock(this, "boot", isVerified: () => false),
            Time: _retryTime
        );
        Appliance = new Appliance(_settings, edges, Log.Enqueue);
        Appliance.Playing += part => Said.Enqueue(part is Speech.Prompt prompt ? prompt.Name : "(message)");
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

    /// <summary>Skips the wait before a retry. The dialogue's clock stays where it is.</summary>
    public void SkipRetryWait(int ms) => _retryTime.Skip(TimeSpan.FromMilliseconds(ms));

    /// <summary>Plugs a card in or pulls it out, and skips the wait until the service next looks for it.</summary>
    public void Plug(PipeCard card, bool plugged)
    {
        card.Plugged = plugged;
        SkipRetryWait(ReconnectingDevice<ISoundInput>.LookEveryMs);
    }

    /// <summary>The contact bounces each time.</summary>
    public void Button(bool down)
    {
        foreach (bool level in new[] { down, !down, down })
        {
            Gpio.Grounded[_settings.ButtonPin] = level;
            Pass(2);
        }

        Pass(ButtonTiming.SettleMs + 1);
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
            bool awaitsReply = Appliance.State != State.Idle && Appliance.Speaker.IsQuiet;
            Pass(awaitsReply ? Dialogue.OfferMs : 0);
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
        Speaker.Slow = false;
        Radio.Plugged = true;
        Microphone.Plugged = true;
        _stop.Cancel();
        _running.Wait();
        Appliance.Dispose();
        Radio.Dispose();
        Microphone.Dispose();
        Speaker.Dispose();
        _stop.Dispose();
    }
}
