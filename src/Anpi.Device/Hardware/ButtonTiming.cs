namespace Anpi.Device;

public static class ButtonTiming
{
    /// <summary>A contact counts once its level has stayed the same for this long.</summary>
    public const int SettleMs = 25;

    /// <summary>A press this long is a hold, and a shorter one is a tap.</summary>
    public const int HoldMs = 600;
}
