using Anpi.Archive;

namespace Anpi.Device;

/// <summary>The time as a Pi knows it: an uptime that can be trusted within one boot, and a date that mostly cannot.</summary>
internal sealed class Clock(TimeProvider time, string boot, Func<bool> isVerified)
{
    public static Clock System { get; } = new(TimeProvider.System, Hardware.Read("/proc/sys/kernel/random/boot_id") ?? Guid.NewGuid().ToString(), () => Hardware.IsClockVerified("/"));

    /// <summary>On Linux the timestamp counts from boot, in every process alike.</summary>
    public long UptimeMs => (long)time.GetElapsedTime(0).TotalMilliseconds;

    /// <summary>Cheap, and says nothing of the date's worth.</summary>
    public Moment Now => new(boot, UptimeMs, time.GetUtcNow(), Verified: false);

    public Moment Stamp() => Now with { Verified = isVerified() };
}
