namespace Anpi.Device;

/// <summary>For a machine with no GPIO: each Enter is a tap. There is no lamp.</summary>
internal sealed class KeyboardPanel : IPanel
{
    private const int TapMs = 4 * ButtonTiming.SettleMs;

    private volatile bool _isDown;

    public KeyboardPanel(TextReader keyboard)
    {
        var thread = new Thread(() => TapForEachLine(keyboard)) { IsBackground = true };
        thread.Start();
    }

    public bool IsDown(Key key) => key == Key.Main && _isDown;

    public void Light(bool on) { }

    public void Dispose() { }

    private void TapForEachLine(TextReader keyboard)
    {
        while (keyboard.ReadLine() is not null)
        {
            _isDown = true;
            Thread.Sleep(TapMs);
            _isDown = false;
            Thread.Sleep(TapMs);
        }
    }
}
