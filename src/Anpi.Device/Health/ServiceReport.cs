using System.Text.Json;
using System.Text.Json.Serialization;
using Anpi.Archive;
using Anpi.Files;

namespace Anpi.Device;

/// <summary>
/// What the running service leaves for <c>status</c> and <c>doctor</c>, which cannot open the cards that it holds.
/// </summary>
/// <param name="Faults">Each fault's name and detail.</param>
/// <param name="LevelDb">The quietest station's. The counts after it are those of all stations together.</param>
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
    /// <summary>Null when there is only one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StationReport[]? Stations { get; init; }

    /// <summary>How much of the open recordings is not searchable yet; 0 for the usual delay.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double BehindSeconds { get; init; }

    [JsonIgnore]
    public string Summary => $"running; {Losses(Overruns, Gaps, GapSeconds, DroppedSeconds)}";

    /// <summary>Null while recognition keeps up.</summary>
    [JsonIgnore]
    public string? Lag =>
        BehindSeconds > 0 ? $"recognition is {BehindSeconds} s behind the radio; that sound is safe on the card" : null;

    [JsonIgnore]
    public IEnumerable<(Fault Fault, string Detail)> Known =>
        Faults.Select(report => (FaultNamed(report.Key), report.Value));

    /// <summary>Null when no service is running.</summary>
    public static ServiceReport? Read(DataFolder data)
    {
        if (!IsClaimed(data))
        {
            return null;
        }

        try
        {
            byte[] json = File.ReadAllBytes(data.ServiceReport);
            return JsonSerializer.Deserialize(json, ServiceReportJson.Default.ServiceReport)?.On(Card.Of(data.Root));
        }
        catch (Exception error) when (error is JsonException or IOException)
        {
            return Unwritten().On(Card.Of(data.Root));
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, ServiceReportJson.Default.ServiceReport);

    internal static string Losses(int overruns, int gaps, double gapSeconds, double droppedSeconds) =>
        $"{overruns} overruns, {gaps} gaps ({gapSeconds} s), {droppedSeconds} s not written";

    /// <summary>On a card that takes no writes the report is old or missing, so the card speaks for itself.</summary>
    internal ServiceReport On(Card card)
    {
        if (!card.IsReadOnly && !card.IsFull)
        {
            return this;
        }

        Fault fault = card.IsReadOnly ? Fault.CardReadOnly : Fault.CardFull;
        Dictionary<string, string> faults = new(Faults) { [Wording.Name(fault)] = "the card takes no writes" };
        faults.Remove("no-report");
        return this with { Faults = faults };
    }

    private static bool IsClaimed(DataFolder data)
    {
        if (!Directory.Exists(data.Root))
        {
            return false;
        }

        using IDisposable? claim = Folder.TryLock(data.Root);
        return claim is null && Directory.Exists(data.Root);
    }

    private static ServiceReport Unwritten() =>
        new(
            Faults: new() { ["no-report"] = "the service has not been able to write its report" },
            LevelDb: InputLevel.FloorDb,
            Overruns: 0,
            Gaps: 0,
            GapSeconds: 0,
            DroppedSeconds: 0
        );

    /// <summary>The one name that is no fault's is that of a report which could not be written.</summary>
    private static Fault FaultNamed(string name) =>
        Enum.GetValues<Fault>().FirstOrDefault(fault => Wording.Name(fault) == name, Fault.CardFailing);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(ServiceReport))]
internal sealed partial class ServiceReportJson : JsonSerializerContext;
