namespace Anpi.Device;

/// <summary>What must hold between the stations' sections, once the whole config has been read.</summary>
/// <param name="complain">Told of each section that is wrong, and of what is done instead.</param>
internal sealed class StationRules(Action<StationSettings, string> complain)
{
    public Settings Apply(Settings settings)
    {
        foreach (StationSettings station in settings.Stations.Skip(1))
        {
            settings = WithOwnInput(settings, station);
        }

        // Of two with one name, the earlier keeps it.
        foreach (StationSettings station in Enumerable.Reverse(settings.Stations))
        {
            settings = WithOwnName(settings, station);
        }

        return settings;
    }

    private static bool AreOppositeSides(StationSettings one, StationSettings other) =>
        one.Channel is not null && other.Channel is not null && one.Channel != other.Channel;

    /// <summary>A section that gives only a channel means the other side of an earlier station's input.</summary>
    private static StationSettings WithImpliedInput(StationSettings station, StationSettings[] earlier)
    {
        bool HasFreeSide(StationSettings other) =>
            AreOppositeSides(station, other) && earlier.Count(each => each.Input == other.Input) == 1;

        if (!station.IsOnAutoCard || Array.FindLast(earlier, HasFreeSide) is not { } partner)
        {
            return station;
        }

        return station with
        {
            Device = partner.Device,
            Command = partner.Command,
        };
    }

    private Settings WithOwnInput(Settings settings, StationSettings given)
    {
        StationSettings[] earlier = Array.FindAll(settings.Stations, other => other.Number < given.Number);
        StationSettings station = WithImpliedInput(given, earlier);
        StationSettings[] sharing = Array.FindAll(earlier, other => other.Input == station.Input);
        if (Array.Find(sharing, other => !AreOppositeSides(station, other)) is not { } rival)
        {
            int rate = sharing.FirstOrDefault(station).CommandRate;
            return settings.With(station with { CommandRate = rate });
        }

        complain(
            station,
            $"[{station.Section}] has the same source as [{rival.Section}], and is not recorded; give it a device "
                + "(such as usb:1-1.4) or a command of its own, or give one channel = left and the other channel = right"
        );
        return settings.Without(station);
    }

    private Settings WithOwnName(Settings settings, StationSettings station)
    {
        string name = ConfigValues.Plain(station.Name);
        bool IsNamesake(StationSettings other) =>
            other != station && (ConfigValues.Plain(other.Name) == name || ConfigValues.Plain(other.Title) == name);

        if (!station.HasName || Array.Find(settings.Stations, IsNamesake) is not { } namesake)
        {
            return settings;
        }

        complain(station, $"[{station.Section}] has the same name as [{namesake.Section}]; the default is used");
        return settings.With(station with { Name = station.Section });
    }
}
