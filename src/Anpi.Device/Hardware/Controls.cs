namespace Anpi.Device;

/// <summary>
/// Turns a panel's levels into presses, and a lamp state into blinks. Poll it every few milliseconds.
/// </summary>
internal sealed class Controls(IPanel panel, Faults faults) : IDisposable
{
    public const int StuckMs = 40_000;

    private readonly DebouncedKey _main = new(panel, Key.Main);
    private readonly DebouncedKey _volumeUp = new(panel, Key.VolumeUp);
    private readonly DebouncedKey _volumeDown = new(panel, Key.VolumeDown);
    private bool? _isLit;

    public (Event? Gesture, int VolumeSteps) Poll(long nowMs, Lamp lamp)
    {
        Show(lamp, nowMs);
        Event? gesture = _main.Poll(nowMs);
        Event? up = _volumeUp.Poll(nowMs);
        Event? down = _volumeDown.Poll(nowMs);

        bool isStuck = _main.HasBeenDownFor(StuckMs, nowMs);
        string? detail = isStuck ? $"the button has been down for {StuckMs / 1000} seconds" : null;
        faults.Report(this, Fault.StuckButton, detail);
        return (gesture, Presses(up) - Presses(down));
    }

    public void Dispose()
    {
        panel.Light(on: false);
        panel.Dispose();
    }

    private static int Presses(Event? change) => change is Event.Pressed ? 1 : 0;

    private static bool IsLit(Lamp lamp, long nowMs) =>
        lamp switch
        {
            Lamp.FastBlink => nowMs % 250 < 125,
            Lamp.SlowBlink => nowMs % 2000 < 1000,
            Lamp.DoubleBlink => nowMs % 1500 is < 150 or (>= 300 and < 450),
            _ => true,
        };

    private void Show(Lamp lamp, long nowMs)
    {
        bool isLit = IsLit(lamp, nowMs);
        if (isLit != _isLit)
        {
            _isLit = isLit;
            panel.Light(isLit);
        }
    }
}
