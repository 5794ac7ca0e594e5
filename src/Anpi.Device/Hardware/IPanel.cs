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
