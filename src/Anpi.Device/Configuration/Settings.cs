using Anpi.Search;

namespace Anpi.Device;

/// <summary>
/// The config, with its defaults. <c>device/anpi.conf</c> explains each key, and <see cref="ConfigFile"/> reads them.
/// </summary>
public sealed record Settings
{
    public const string Auto = "auto";

    public string Data { get; init; } = "/var/lib/anpi";

    public int MaxMegabytes { get; init; }

    public SearchLimits Search { get; init; } = new();

    /// <summary>Null for the one on the FAT partition, or else <c>inbox</c> in the data folder.</summary>
    public string? ManuscriptFolder { get; init; }

    public string Radio { get; init; } = Auto;

    public string RadioName { get; init; } = "radio";

    public string? RadioCommand { get; init; }

    public int RadioCommandRate { get; init; } = 16_000;

    public double? FmMegahertz { get; init; }

    public string Microphone { get; init; } = Auto;

    public string Speaker { get; init; } = Auto;

    public int Volume { get; init; } = 9;

    public string GpioChip { get; init; } = Auto;

    public int ButtonPin { get; init; } = 17;

    public bool PressedIsHigh { get; init; }

    public int LampPin { get; init; } = 27;

    public int? VolumeUpPin { get; init; }

    public int? VolumeDownPin { get; init; }

    /// <summary>Null for the one on a Pi's header.</summary>
    public int? I2cBus { get; init; }

    public int? BatteryAddress { get; init; }

    public double LowVolts { get; init; } = 3.4;

    /// <summary>Where the web page listens; null for nowhere but the access point, if there is one.</summary>
    public string? WebUrl { get; init; }

    public string? Pin { get; init; }

    public string? WifiName { get; init; }

    public string? WifiPassphrase { get; init; }

    /// <summary>Begin with the technician's test, unless it has passed on this archive.</summary>
    public bool Commission { get; init; }

    /// <summary>What was wrong in the file, each with its line. The default stands in for a wrong value.</summary>
    public IReadOnlyList<string> Problems { get; init; } = [];

    internal long MaxBytes => MaxMegabytes * 1_000_000L;
}
