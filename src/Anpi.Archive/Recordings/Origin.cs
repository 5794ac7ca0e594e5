using System.Text.Json;
using System.Text.Json.Serialization;
using Anpi.Files;

namespace Anpi.Archive;

public enum RecordingKind
{
    File,
    Whole,
    Radio,
    Import,

    /// <summary>Another box's radio. Its chunks say <see cref="Radio"/>, and are read as this.</summary>
    Relayed,
}

/// <summary>Where a recording came from. Every chunk carries it, so the database can be rebuilt from whichever are left.</summary>
/// <param name="Content">The SHA-256 of the file that was brought in.</param>
/// <param name="After">For radio, the newest recording when this chunk began: the chunk's place in the order of expiry.</param>
public sealed record Origin(
    RecordingKind Kind,
    string Source,
    string? Content = null,
    Moment? Began = null,
    long? After = null,
    int Format = DataFolder.Format
)
{
    public const string Tag = "ANPI";

    /// <summary>The name of the station that broadcast it; null when it was given none.</summary>
    public string? Station { get; init; }

    /// <summary>As another box sees it, to which this one's numbers mean nothing.</summary>
    internal Origin AsArrived() =>
        Kind == RecordingKind.Radio ? this with { Kind = RecordingKind.Relayed, After = null } : this;

    public string ToJson() => JsonSerializer.Serialize(this, OriginJson.Default.Origin);

    /// <exception cref="InvalidDataException">It is not an origin.</exception>
    public static Origin Parse(string? json, string path)
    {
        try
        {
            using var document = JsonDocument.Parse(json ?? "");
            long format = document.RootElement.GetProperty("format").GetInt64();
            NewerFormatException.ThrowIfNewer(path, format, DataFolder.Format);
            return document.Deserialize(OriginJson.Default.Origin)!;
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InvalidDataException($"{path} does not say where it came from", error);
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(Origin))]
internal sealed partial class OriginJson : JsonSerializerContext;
