using System.Collections.Concurrent;
using Anpi.Device;

namespace Anpi.Testing;

/// <summary>The service in a <see cref="Room"/>, where it has to find out for itself which card is which.</summary>
internal sealed class RoomBox : IDisposable
{
    private const int PressMs = 100;

    private readonly CancellationTokenSource _stop = new();
    private readonly TestGpio _gpio = new();
    private readonly Settings _settings;
    private readonly Task _running;

    public RoomBox(Scratch scratch, Room room, Settings? settings = null)
    {
        _settings = (settings ?? new Settings()) with { Data = scratch.DataPath };
        var cards = new CardKeeper(_settings, room.Driver, new CardFile(scratch.Data, Log.Enqueue), Time, Log.Enqueue);
        var edges = new Edges(
            cards.Radio,
            cards.Microphone,
            cards.Speaker,
            Panel: faults => new GpioPanel(() => _gpio, _settings, Time, faults),
            Clock: new Clock(TimeProvider.System, "boot", isVerified: () => false),
            Time: Time,
            Cards: cards
        );
        Appliance = new Appliance(_settings, edges, Log.Enqueue);
        Appliance.Playing += part => Said.Enqueue(part is Speech.Prompt prompt ? prompt.Name : "(message)");
        _running = Task.Factory.StartNew(() => Appliance.Run(_stop.Token), TaskCreationOptions.LongRunning);
    }

    public Appliance Appliance { get; }

    public SkippingTime Time { get; } = new();

    public ConcurrentQueue<string> Said { get; } = new();

    public ConcurrentQueue<string> Log { get; } = new();

    public void Logs(string start)
    {
        try
        {
            Tool.WaitFor(() => Log.Any(line => line.StartsWith(start, StringComparison.Ordinal)));
        }
        catch (TimeoutException)
        {
            Assert.Fail($"'{start}' was never logged. Log: {string.Join("; ", Log)}");
        }
    }

    public void Tap()
    {
        Button(down: true);
        Button(down: false);
    }

    public void Dispose()
    {
        _stop.Cancel();
        _running.Wait();
        Appliance.Dispose();
        _stop.Dispose();
    }

    private void Button(bool down)
    {
        void WaitForPolls()
        {
            long reads = _gpio.Reads;
            Tool.WaitFor(() => _gpio.Reads > reads + 2);
        }

        _gpio.Grounded[_settings.ButtonPin] = down;
        WaitForPolls();
        Thread.Sleep(PressMs);
        WaitForPolls();
    }
}
