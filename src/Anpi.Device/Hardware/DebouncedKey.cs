namespace Anpi.Device;

/// <summary>
/// A contact that counts once its level has stayed the same for a while. Timing its edges instead would turn a
/// bouncing hold into a tap.
/// </summary>
internal sealed class DebouncedKey(IPanel panel, Key key)
{
    private bool _isDown;
    private long _changedAtMs;
    private bool _settledDown;

    public bool HasBeenDownFor(int durationMs, long nowMs) => _isDown && nowMs - _changedAtMs >= durationMs;

    /// <returns>A press or a release, once it has settled; else null.</returns>
    public Event? Poll(long nowMs)
    {
        bool isDown = panel.IsDown(key);
        if (isDown != _isDown)
        {
            _isDown = isDown;
            _changedAtMs = nowMs;
        }

        bool hasSettled = nowMs - _changedAtMs >= ButtonTiming.SettleMs;
        if (!hasSettled || isDown == _settledDown)
        {
            return null;
        }

        _settledDown = isDown;
        return isDown ? new Event.Pressed() : new Event.Released();
    }
}
