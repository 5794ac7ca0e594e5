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

    public StationSettings Radio { get; init; } = new(1);

    /// <summary>Null unless a key is set in its section.</summary>
    public StationSettings? Radio2 { get; init; }

    /// <inheritdoc cref="Radio2"/>
    public StationSettings? Radio3 { get; init; }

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

    /// <summary>The passphrase that sticks are signed with; null when sharing is off.</summary>
    public string? ShareKey { get; init; }

    /// <summary>Where the web page listens; null for nowhere but the access point, if there is one.</summary>
    public string? WebUrl { get; init; }

    public string? Pin { get; init; }

    public string? WifiName { get; init; }

    public string? WifiPassphrase { get; init; }

    /// <summary>Begin with the technician's test, unless it has passed on this archive.</summary>
    public bool Commission { get; init; }

    /// <summary>What was wrong in the file, each with its line. The default stands in for a wrong value.</summary>
    public IReadOnlyList<string> Problems { get; init; } = [];

    public long MaxBytes => MaxMegabytes * 1_000_000L;

    internal StationSettings[] Stations => [.. new[] { Radio, Radio2, Radio3 }.OfType<StationSettings>()];

    /// <summary>With only one, nothing that the box says or reports names it.</summary>
    internal bool HasSeveralStations => Stations.Length > 1;

    /// <summary>The stations of each card or command. The first one's keys say how it is opened.</summary>
    internal StationSettings[][] RadioInputs =>
        [.. Stations.GroupBy(station => station.Input).Select(sharing => sharing.ToArray())];

    /// <summary>A station's section as it stands, or its defaults.</summary>
    internal StationSettings Station(int number) =>
        Array.Find(Stations, station => station.Number == number) ?? new StationSettings(number);

    internal Settings With(StationSettings station) =>
        station.Number switch
        {
            1 => this with { Radio = station },
            2 => this with { Radio2 = station },
            _ => this with { Radio3 = station },
        };

    /// <summary>The first station is always there.</summary>
    internal Settings Without(StationSettings station) =>
        station.Number == 2 ? this with { Radio2 = null } : this with { Radio3 = null };
}
