using System.Text.Json;

namespace Anpi.Archive;

/// <summary>All that the splitter remembers of what lies before the place where it goes on. It is stored with that place.</summary>
/// <param name="Pauses">The latest, in frames, oldest first.</param>
/// <param name="LastPhone">The frame of the last likely phone of the last phrase; null before there is one.</param>
/// <param name="NextRoles">For the phrase that follows, as they were when the cut before it was made.</param>
/// <param name="Heading">Of the list that is being read.</param>
/// <param name="HeadingSureness">The probability that no other heading has come since.</param>
/// <param name="LabelledAhead">How many phrases were left open by the last cut. They are not cut again until another comes.</param>
internal sealed record SplitterState(
    long[] Pauses,
    long? LastPhone = null,
    double[]? NextRoles = null,
    TimeRange? Heading = null,
    double HeadingSureness = 0,
    int LabelledAhead = 0
)
{
    public static SplitterState Start { get; } = new(Pauses: []);

    public static SplitterState Parse(string? json)
    {
        try
        {
            SplitterState? state = json is null
                ? Start
                : JsonSerializer.Deserialize(json, ProgrammeJson.Default.SplitterState);
            return state is { Pauses: not null } ? state : throw new JsonException("it has no pauses");
        }
        catch (JsonException error)
        {
            throw new DamagedDatabaseException($"the state of a recording's splitting is damaged: {error.Message}");
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, ProgrammeJson.Default.SplitterState);
}
