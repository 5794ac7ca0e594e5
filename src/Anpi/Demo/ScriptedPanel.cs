using Anpi.Device;

namespace Anpi.Demo;

/// <summary>A button that the program presses.</summary>
internal sealed class ScriptedPanel : IPanel
{
    private volatile bool _isDown;

    public void Press() => _isDown = true;

    public void Release() => _isDown = false;

    public bool IsDown(Key key) => key == Key.Main && _isDown;

    public void Light(bool on) { }

    public void Dispose() { }
}
