namespace Anpi.Device;

/// <summary>What the kernel tells of the machine. <c>root</c> is where <c>sys</c> and <c>run</c> are.</summary>
internal static class Hardware
{
    private const int EarliestYear = 2026;
    private const int InStepSeconds = 120;
    private const int RaspberryPiOsHeaderBus = 1;

    public static bool IsRaspberryPi(string root = "/") =>
        Read(Path.Combine(root, "proc/device-tree/model"))?.Contains("Raspberry Pi", StringComparison.Ordinal) == true;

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

    /// <summary>The date was set from the network, or is in step with a battery-backed clock.</summary>
    public static bool IsClockVerified(string root, TimeProvider time)
    {
        bool isSetFromNetwork = File.Exists(Path.Combine(root, "run/systemd/timesync/synchronized"));
        return isSetFromNetwork || IsInStepWithRtc(root, time.GetUtcNow());
    }

    /// <summary>Whether the Pi's firmware has just seen its supply sag. Null where no driver tells, as in Debian's kernel.</summary>
    public static bool? IsUnderVoltage(string root)
    {
        string? monitor = FindDevice(Path.Combine(root, "sys/class/hwmon"), "rpi_volt");
        return monitor is null ? null : Read(Path.Combine(monitor, "in0_lcrit_alarm")) == "1";
    }

    /// <summary>
    /// The number of the I2C bus on the header. Raspberry Pi OS always makes it 1. Debian's kernel numbers buses as it
    /// meets them, and on a Pi 4 it meets those of the HDMI ports first.
    /// </summary>
    public static int HeaderBus(string root)
    {
        string? bus = FindDevice(Path.Combine(root, "sys/class/i2c-dev"), "bcm2835 (i2c@7e804000)");
        if (bus is null)
        {
            return RaspberryPiOsHeaderBus;
        }

        string number = Path.GetFileName(bus)["i2c-".Length..];
        return int.Parse(number, null);
    }

    private static bool IsInStepWithRtc(string root, DateTimeOffset now)
    {
        string? reading = Read(Path.Combine(root, "sys/class/rtc/rtc0/since_epoch"));
        if (!long.TryParse(reading, out long rtcSeconds))
        {
            return false;
        }

        // A clock whose battery died starts in 1970 or 2000.
        return now.Year >= EarliestYear && Math.Abs(now.ToUnixTimeSeconds() - rtcSeconds) < InStepSeconds;
    }

    private static string? FindDevice(string classFolder, string name)
    {
        string[] devices = Directory.Exists(classFolder) ? Directory.GetDirectories(classFolder) : [];
        return Array.Find(devices, device => Read(Path.Combine(device, "name")) == name);
    }
}
