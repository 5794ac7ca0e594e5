namespace Anpi.Device;

/// <summary>What the kernel tells of the machine. <c>root</c> is where <c>sys</c> and <c>run</c> are.</summary>
internal static class Hardware
{
    public static bool IsRaspberryPi => Read("/proc/device-tree/model")?.Contains("Raspberry Pi", StringComparison.Ordinal) == true;

    /// <summary>Null when it cannot be read.</summary>
    public static string? Read(string path)
    {
        try
        {
            return File.ReadAllText(path).Trim();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Set from the network, or in step with a battery-backed clock. One whose battery died starts in 1970 or 2000, and is not.</summary>
    public static bool IsClockVerified(string root) => File.Exists(Path.Combine(root, "run/systemd/timesync/synchronized"))
        || (long.TryParse(Read(Path.Combine(root, "sys/class/rtc/rtc0/since_epoch")), out long seconds)
            && DateTimeOffset.UtcNow is { Year: >= 2026 } now && Math.Abs(now.ToUnixTimeSeconds() - seconds) < 120);

    /// <summary>Whether the Pi's firmware has just seen its supply sag; null on other machines.</summary>
    public static bool? IsUnderVoltage(string root)
    {
        string monitors = Path.Combine(root, "sys/class/hwmon");
        string? monitor = Directory.Exists(monitors) ? Array.Find(Directory.GetDirectories(monitors), folder => Read(Path.Combine(folder, "name")) == "rpi_volt") : null;
        return monitor is null ? null : Read(Path.Combine(monitor, "in0_lcrit_alarm")) == "1";
    }
}
