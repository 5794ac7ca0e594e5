namespace Anpi.Device;

/// <summary>A fault as the box speaks of it.</summary>
/// <param name="Station">The number of the station that has it; null for the whole box, or its only station.</param>
internal readonly record struct Alarm(Fault Fault, int? Station = null)
{
    public bool StopsRecording => Faults.StopsRecording(Fault);

    public static implicit operator Alarm(Fault fault) => new(fault);

    /// <summary>The box's own faults, and then each station's after the station's number.</summary>
    public static string[] Prompts(IEnumerable<Alarm> alarms)
    {
        List<string> prompts = [];
        foreach (IGrouping<int?, Alarm> own in alarms.OrderBy(alarm => alarm.Station).GroupBy(alarm => alarm.Station))
        {
            prompts.AddRange(Naming(own.Key));
            prompts.AddRange(own.Select(alarm => Wording.PromptFor(alarm.Fault)));
        }

        return [.. prompts];
    }

    /// <summary>What is said before a station's trouble.</summary>
    public static string[] Naming(int? station) => station is null ? [] : [$"station-{station}"];
}
