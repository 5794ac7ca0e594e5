using Anpi.Search;
using static Anpi.Device.ConfigValues;

namespace Anpi.Device;

/// <summary>Every key of the config, written <c>section.name</c>, and the setting that it changes.</summary>
internal static class ConfigKeys
{
    public static readonly string[] Pins = ["gpio.button", "gpio.lamp", "gpio.volume_up", "gpio.volume_down"];

    private static readonly Dictionary<string, Func<Settings, string, Settings>> Setters = new(StationKeys.Setters)
    {
        ["storage.data"] = (settings, value) => settings with { Data = FolderPath(value) },
        ["storage.max_mb"] = (settings, value) => settings with { MaxMegabytes = ArchiveMegabytes(value) },
        ["storage.manuscripts"] = (settings, value) => settings with { ManuscriptFolder = FolderPath(value) },
        ["search.memory_mb"] = WithSearchMemory,
        ["search.time_limit_ms"] = WithSearchTimeLimit,
        ["sound.microphone"] = (settings, value) => settings with { Microphone = Card(value) },
        ["sound.speaker"] = (settings, value) => settings with { Speaker = Card(value) },
        ["sound.volume"] = (settings, value) => settings with { Volume = Whole(value, 1, Speaker.MaxVolume) },
        ["gpio.chip"] = (settings, value) => settings with { GpioChip = NameOrAuto(value) },
        ["gpio.button"] = (settings, value) => settings with { ButtonPin = GpioPin(value) },
        ["gpio.pressed"] = (settings, value) => settings with { PressedIsHigh = IsHigh(value) },
        ["gpio.lamp"] = (settings, value) => settings with { LampPin = GpioPin(value) },
        ["gpio.volume_up"] = (settings, value) => settings with { VolumeUpPin = GpioPin(value) },
        ["gpio.volume_down"] = (settings, value) => settings with { VolumeDownPin = GpioPin(value) },
        ["i2c.bus"] = (settings, value) => settings with { I2cBus = BusOrAuto(value) },
        ["i2c.battery_address"] = (settings, value) => settings with { BatteryAddress = MeterAddress(value) },
        ["i2c.low_volts"] = (settings, value) => settings with { LowVolts = Number(value, "v", 2, 26) },
        ["share.key"] = (settings, value) => settings with { ShareKey = SharePassphrase(value) },
        ["web.url"] = (settings, value) => settings with { WebUrl = Url(value) },
        ["web.pin"] = (settings, value) => settings with { Pin = StaffPin(value) },
        ["web.wifi_name"] = (settings, value) => settings with { WifiName = Ssid(value) },
        ["web.wifi_passphrase"] = (settings, value) => settings with { WifiPassphrase = Passphrase(value) },
    };

    public static IEnumerable<string> All => Setters.Keys;

    public static bool Exists(string key) => Setters.ContainsKey(key);

    /// <summary>A command keeps its ; and #, which mean something to the shell, and so does a passphrase.</summary>
    public static bool IsVerbatim(string key) =>
        key is "radio.command" or "radio2.command" or "radio3.command" or "web.wifi_passphrase" or "share.key";

    /// <summary>Problems reach logs and reports, which a secret must not.</summary>
    public static bool IsSecret(string key) => key is "web.pin" or "web.wifi_passphrase" or "share.key";

    /// <summary>The section that has a key of this name, if any does.</summary>
    public static string? SectionOf(string name)
    {
        string? key = All.FirstOrDefault(known => known.EndsWith($".{name}", StringComparison.Ordinal));
        return key?.Split('.')[0];
    }

    /// <exception cref="FormatException">The value is wrong. The message says what it must be.</exception>
    public static Settings Apply(Settings settings, string key, string value) => Setters[key](settings, value);

    private static Settings WithSearchMemory(Settings settings, string value)
    {
        int megabytes = Whole(value, SearchLimits.LeastMegabytes, SearchLimits.MostMegabytes);
        return settings with { Search = settings.Search with { Megabytes = megabytes } };
    }

    private static Settings WithSearchTimeLimit(Settings settings, string value)
    {
        int milliseconds = Whole(value, 1, SearchLimits.MostMilliseconds);
        return settings with { Search = settings.Search with { Milliseconds = milliseconds } };
    }
}
