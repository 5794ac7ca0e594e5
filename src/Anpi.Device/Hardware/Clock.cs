using System.Text;
using Anpi.Archive;
using Anpi.Files;

namespace Anpi.Device;

/// <summary>
/// The time as a Pi knows it: an uptime that can be trusted within one boot, and a date that mostly cannot.
/// </summary>
/// <param name="setPath">
/// The file where a date that a technician gave is kept. It holds for the boot that it names, in every process.
/// </param>
public sealed class Clock(TimeProvider time, string boot, Func<bool> isVerified, string? setPath = null)
{
    private const string FileFormat = "1";
    private const long LatestUnixMs = 9_000_000_000_000;

    public long UptimeMs => time.UptimeMs();

    /// <summary>Cheap, and says nothing of the date's worth.</summary>
    public Moment Now => new(boot, UptimeMs, time.GetUtcNow(), Verified: false);

    public static Clock Of(DataFolder data)
    {
        TimeProvider time = TimeProvider.System;
        string boot = Hardware.Read("/proc/sys/kernel/random/boot_id") ?? Guid.NewGuid().ToString();
        return new Clock(time, boot, () => Hardware.IsClockVerified("/", time), data.Clock);
    }

    /// <summary>The present, with whether its date can be trusted.</summary>
    public Moment Stamp()
    {
        if (ReadBootUnixMs() is not long bootUnixMs)
        {
            return Now with { Verified = isVerified() };
        }

        var utc = DateTimeOffset.FromUnixTimeMilliseconds(bootUnixMs + UptimeMs);
        return Now with { Utc = utc, Verified = true };
    }

    public void Set(DateTimeOffset now)
    {
        long bootUnixMs = now.ToUnixTimeMilliseconds() - UptimeMs;
        Folder.ReplaceFile(setPath!, Encoding.UTF8.GetBytes($"{FileFormat} {boot} {bootUnixMs}\n"));
    }

    /// <summary>When this boot began by the date that a technician gave; null when none was given.</summary>
    private long? ReadBootUnixMs()
    {
        string? line = setPath is null ? null : Hardware.Read(setPath);
        if (line?.Split(' ') is not [FileFormat, string setBoot, string began] || setBoot != boot)
        {
            return null;
        }

        return long.TryParse(began, out long unixMs) && unixMs is > 0 and < LatestUnixMs ? unixMs : null;
    }
}
