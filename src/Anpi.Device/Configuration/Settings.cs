using Anpi.Search;

namespace Anpi.Device;

/// <summary>The config, with its defaults. <c>device/anpi.conf</c> explains each key, and <see cref="ConfigFile"/> reads them.</summary>
internal sealed record Settings
{
    public const string Auto = "auto";

    public string Data { get; init; } = "/var/lib/anpi";

    public int MaxMegabytes { get; init; }

    public SearchLimits Search { get; init; } = new();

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

    public int LampPin { get; init; } = 27;

    public int? VolumeUpPin { get; init; }

    public int? VolumeDownPin { get; init; }

    public int I2cBus { get; init; } = 1;

    public int? BatteryAddress { get; init; }

    public double LowVolts { get; init; } = 3.4;

    /// <summary>What was wrong in the file, each with its line. The default stands in for a wrong value.</summary>
    public IReadOnlyList<string> Problems { get; init; } = [];
}
