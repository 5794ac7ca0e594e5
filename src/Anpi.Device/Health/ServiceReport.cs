using System.Text.Json;
using System.Text.Json.Serialization;
using Anpi.Archive;

namespace Anpi.Device;

/// <summary>What the running service leaves for <c>status</c> and <c>doctor</c>, which cannot open the cards that it holds.</summary>
/// <param name="Faults">Each fault's name and detail.</param>
public sealed record ServiceReport(
    Dictionary<string, string> Faults,
    double LevelDb,
    int Overruns,
    int Gaps,
    double GapSeconds,
    double DroppedSeconds,
    int Format = DataFolder.Format
)
{
    [JsonIgnore]
    public string Summary =>
        $"running; {Overruns} overruns, {Gaps} gaps ({GapSeconds} s), {DroppedSeconds} s not written";

    /// <summary>The one name that is no fault's is that of a report which could not be written.</summary>
    [JsonIgnore]
    public IEnumerable<(Fault Fault, string Detail)> Known =>
        Faults.Select(report =>
            (
                Enum.GetValues<Fault>().FirstOrDefault(fault => Wording.Name(fault) == report.Key, Fault.CardFailing),
                report.Value
            )
        );

    /// <summary>Null when no service is running.</summary>
    public static ServiceReport? Read(DataFolder data)
    {
        using IDisposable? unclaimed = Directory.Exists(data.Root) ? Files.Folder.TryLock(data.Root) : null;
        if (unclaimed is not null || !Directory.Exists(data.Root))
        {
            return null;
        }

        try
        {
            return JsonSerializer.Deserialize(
                File.ReadAllBytes(data.ServiceReport),
                ServiceReportJson.Default.ServiceReport
            );
        }
        catch (Exception error) when (error is JsonException or IOException)
        {
            return new ServiceReport(
                new() { ["no-report"] = "the service has not been able to write its report" },
                -100,
                0,
                0,
                0,
                0
            );
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, ServiceReportJson.Default.ServiceReport);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(ServiceReport))]
internal sealed partial class ServiceReportJson : JsonSerializerContext;
