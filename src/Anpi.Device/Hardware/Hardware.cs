namespace Anpi.Device;

/// <summary>What the kernel tells of the machine. <c>root</c> is where <c>sys</c> and <c>run</c> are.</summary>
internal static class Hardware
{
    public static bool IsRaspberryPi =>
        Read("/proc/device-tree/model")?.Contains("Raspberry Pi", StringComparison.Ordinal) == true;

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
    public static bool IsClockVerified(string root) =>
        File.Exists(Path.Combine(root, "run/systemd/timesync/synchronized"))
        || (
            long.TryParse(Read(Path.Combine(root, "sys/class/rtc/rtc0/since_epoch")), out long seconds)
            && DateTimeOffset.UtcNow is { Year: >= 2026 } now
            && Math.Abs(now.ToUnixTimeSeconds() - seconds) < 120
        );

    /// <summary>Whether the Pi's firmware has just seen its supply sag; null on other machines.</summary>
    public static bool? IsUnderVoltage(string root) =>
        Device(root, "sys/class/hwmon", "rpi_volt") is { } monitor
            ? Read(Path.Combine(monitor, "in0_lcrit_alarm")) == "1"
            : null;

    /// <summary>
    /// The number of the I2C bus on the header. Raspberry Pi OS always makes it 1. Debian's kernel numbers buses as it meets them, and on a
    /// Pi 4 it meets those of the HDMI ports first.
    /// </summary>
    public static int HeaderBus(string root) =>
        Device(root, "sys/class/i2c-dev", "bcm2835 (i2c@7e804000)") is { } bus
            ? int.Parse(Path.GetFileName(bus)["i2c-".Length..], null)
            : 1;

    private static string? Device(string root, string kind, string name) =>
        Directory.Exists(Path.Combine(root, kind))
            ? Array.Find(Directory.GetDirectories(Path.Combine(root, kind)), folder =>
                Read(Path.Combine(folder, "name")) == name
            )
            : null;
}
