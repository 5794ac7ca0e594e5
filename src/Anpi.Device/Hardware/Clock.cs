using Anpi.Archive;
using Anpi.Files;

namespace Anpi.Device;

/// <summary>The time as a Pi knows it: an uptime that can be trusted within one boot, and a date that mostly cannot.</summary>
/// <param name="setPath">The file where a date that a technician gave is kept. It holds for the boot that it names, in every process.</param>
public sealed class Clock(TimeProvider time, string boot, Func<bool> isVerified, string? setPath = null)
{
    /// <summary>On Linux the timestamp counts from boot, in every process alike.</summary>
    public long UptimeMs => (long)time.GetElapsedTime(0).TotalMilliseconds;

    /// <summary>Cheap, and says nothing of the date's worth.</summary>
    public Moment Now => new(boot, UptimeMs, time.GetUtcNow(), Verified: false);

    public static Clock Of(DataFolder data) =>
        new(
            TimeProvider.System,
            Hardware.Read("/proc/sys/kernel/random/boot_id") ?? Guid.NewGuid().ToString(),
            () => Hardware.IsClockVerified("/"),
            data.Clock
        );

    public Moment Stamp() =>
        setPath is not null
        && Hardware.Read(setPath)?.Split(' ') is ["1", string setBoot, string began]
        && setBoot == boot
        && long.TryParse(began, out long ms)
        && ms is > 0 and < 9_000_000_000_000
            ? Now with
            {
                Utc = DateTimeOffset.FromUnixTimeMilliseconds(ms + UptimeMs),
                Verified = true,
            }
            : Now with
            {
                Verified = isVerified(),
            };

    public void Set(DateTimeOffset now) =>
        Folder.ReplaceFile(
            setPath!,
            System.Text.Encoding.UTF8.GetBytes($"1 {boot} {now.ToUnixTimeMilliseconds() - UptimeMs}\n")
        );
}
