using System.Text.Json.Serialization;

namespace Anpi.Device;

/// <summary>One of several stations, in a <see cref="ServiceReport"/>.</summary>
/// <param name="Faults">The name and detail of each fault that is its own.</param>
/// <param name="BehindSeconds">How much of its open recording is not searchable yet; 0 for the usual delay.</param>
public sealed record StationReport(
    int Number,
    string Name,
    Dictionary<string, string> Faults,
    double LevelDb,
    int Overruns,
    int Gaps,
    double GapSeconds,
    double DroppedSeconds,
    double BehindSeconds
)
{
    [JsonIgnore]
    public string Summary
    {
        get
        {
            string state = Faults.Count == 0 ? "no fault" : string.Join(", ", Faults.Keys);
            string losses = ServiceReport.Losses(Overruns, Gaps, GapSeconds, DroppedSeconds);
            string behind = BehindSeconds > 0 ? $"; {BehindSeconds} s not searchable yet" : "";
            return $"{Name}: {state}; level {LevelDb} dBFS; {losses}{behind}";
        }
    }
}
