namespace Anpi.Device;

/// <summary>For a machine with no GPIO: each Enter is a tap. There is no lamp.</summary>
internal sealed class KeyboardPanel : IPanel
{
    private const int TapMs = 4 * Controls.SettleMs;

    private volatile bool _down;

    public KeyboardPanel(TextReader keyboard) =>
        new Thread(() =>
        {
            for (; keyboard.ReadLine() is not null; Thread.Sleep(TapMs))
            {
                _down = true;
                Thread.Sleep(TapMs);
                _down = false;
            }
        })
        {
            IsBackground = true,
        }.Start();

    public bool IsDown(Key key) => key == Key.Main && _down;

    public void Light(bool on) { }

    public void Dispose() { }
}
