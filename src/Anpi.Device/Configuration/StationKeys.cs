using static Anpi.Device.ConfigValues;

namespace Anpi.Device;

/// <summary>The keys that every station's section has.</summary>
internal static class StationKeys
{
    private static readonly Dictionary<string, Func<StationSettings, string, StationSettings>> OwnSetters = new()
    {
        ["device"] = (station, value) => station with { Device = Card(value) },
        ["name"] = (station, value) => station with { Name = StationName(value) },
        ["channel"] = (station, value) => station with { Channel = SideOrAuto(value) },
        ["command"] = (station, value) => station with { Command = value },
        ["command_rate"] = (station, value) => station with { CommandRate = Whole(value, 8000, 192_000) },
    };

    /// <summary>For <see cref="ConfigKeys"/>, by <c>section.name</c>.</summary>
    public static IEnumerable<KeyValuePair<string, Func<Settings, string, Settings>>> Setters =>
        Enumerable.Range(1, StationSettings.Most).SelectMany(SettersOf);

    public static IEnumerable<string> Of(StationSettings station) => SettersOf(station.Number).Keys;

    private static Dictionary<string, Func<Settings, string, Settings>> SettersOf(int number)
    {
        string section = StationSettings.SectionOf(number);
        Dictionary<string, Func<Settings, string, Settings>> setters = new() { [$"{section}.fm_mhz"] = WithTuner };
        foreach ((string name, Func<StationSettings, string, StationSettings> set) in OwnSetters)
        {
            setters[$"{section}.{name}"] = (settings, value) => settings.With(set(settings.Station(number), value));
        }

        return setters;
    }

    /// <summary>Every TEA5767 has the same address on the bus.</summary>
    private static Settings WithTuner(Settings settings, string value) =>
        settings.FmMegahertz is null
            ? settings with
            {
                FmMegahertz = Number(value, "mhz", 76, 108),
            }
            : throw new FormatException("left out, since another station has the box's one tuner");
}
