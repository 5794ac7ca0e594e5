namespace Anpi.Device;

public enum Key
{
    Main,
    VolumeUp,
    VolumeDown,
}

/// <summary>The raw buttons and the lamp. For one thread.</summary>
public interface IPanel : IDisposable
{
    bool IsDown(Key key);

    void Light(bool on);
}

/// <summary>Turns a panel's levels into presses, and a lamp state into blinks. Poll it every few milliseconds.</summary>
public sealed class Controls(IPanel panel, Faults faults) : IDisposable
{
    public const int SettleMs = 25,
        StuckMs = 40_000;

    // A contact counts once its level has stayed the same for a while. Timing its edges instead turns a bouncing hold into a tap.
    private readonly (bool Level, long Since, bool Settled)[] _keys = new (bool, long, bool)[3];
    private bool? _lit;

    public static bool IsLit(Lamp lamp, long ms) =>
        lamp switch
        {
            Lamp.FastBlink => ms % 250 < 125,
            Lamp.SlowBlink => ms % 2000 < 1000,
            Lamp.DoubleBlink => ms % 1500 is < 150 or (>= 300 and < 450),
            _ => true,
        };

    public (Event? Gesture, int VolumeSteps) Poll(long nowMs, Lamp lamp)
    {
        if (IsLit(lamp, nowMs) != _lit)
        {
            panel.Light((_lit = IsLit(lamp, nowMs)).Value);
        }

        bool? main = Change(Key.Main, nowMs);
        int steps = (Change(Key.VolumeUp, nowMs) == true ? 1 : 0) - (Change(Key.VolumeDown, nowMs) == true ? 1 : 0);
        bool stuck = _keys[(int)Key.Main] is { Level: true, Since: long since } && nowMs - since >= StuckMs;
        faults.Report(this, Fault.StuckButton, stuck ? $"the button has been down for {StuckMs / 1000} seconds" : null);
        return (
            main switch
            {
                true => new Event.Pressed(),
                false => new Event.Released(),
                null => null,
            },
            steps
        );
    }

    public void Dispose()
    {
        panel.Light(on: false);
        panel.Dispose();
    }

    private bool? Change(Key key, long nowMs)
    {
        ref var contact = ref _keys[(int)key];
        if (panel.IsDown(key) != contact.Level)
        {
            (contact.Level, contact.Since) = (!contact.Level, nowMs);
        }

        return contact.Level != contact.Settled && nowMs - contact.Since >= SettleMs
            ? contact.Settled = contact.Level
            : null;
    }
}
