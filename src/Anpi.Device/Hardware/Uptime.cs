namespace Anpi.Device;

internal static class Uptime
{
    /// <summary>On Linux the timestamp counts from boot, in every process alike.</summary>
    public static long UptimeMs(this TimeProvider time) => (long)time.GetElapsedTime(0).TotalMilliseconds;
}
