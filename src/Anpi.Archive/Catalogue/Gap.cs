using System.Text.Json;
using System.Text.Json.Serialization;

namespace Anpi.Archive;

/// <summary>A stretch of radio that was passed over, so that newer sound could be recognised first.</summary>
/// <param name="FromMs">Where its recognition goes on.</param>
/// <param name="ToMs">Where the recognition of the newer sound began.</param>
/// <param name="HeardToMs">Before this, provisional messages or an earlier model's make it searchable already.</param>
/// <param name="Splitter">The splitter's state at <paramref name="FromMs"/>; null where it starts afresh.</param>
/// <param name="ReplacedToMs">The end of the last message that its recognition has replaced.</param>
public sealed record Gap(long FromMs, long ToMs, long HeardToMs, string? Splitter = null, long ReplacedToMs = 0)
{
    /// <summary>The part that no search covers. It is empty when there is none.</summary>
    /// <param name="startMs">Where the recording's sound begins on the card.</param>
    internal TimeRange Missing(long startMs)
    {
        long firstMs = Math.Max(startMs, Math.Max(FromMs, HeardToMs));
        return new TimeRange(Math.Min(firstMs, ToMs), ToMs);
    }
}

/// <summary>The <c>splitter</c> column. It holds the splitter's bare state unless the recording has gaps.</summary>
internal sealed record SplitterColumn(Gap[] Gaps, string? Splitter)
{
    private const string WithGaps = "{\"gaps\":";

    public static SplitterColumn Parse(string? text)
    {
        if (text is null || !text.StartsWith(WithGaps, StringComparison.Ordinal))
        {
            return new SplitterColumn([], text);
        }

        try
        {
            return JsonSerializer.Deserialize(text, GapJson.Default.SplitterColumn)!;
        }
        catch (JsonException error)
        {
            throw new DamagedDatabaseException($"a recording's gaps are damaged: {error.Message}");
        }
    }

    public string? ToText() =>
        Gaps.Length == 0 ? Splitter : JsonSerializer.Serialize(this, GapJson.Default.SplitterColumn);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true
)]
[JsonSerializable(typeof(SplitterColumn))]
internal sealed partial class GapJson : JsonSerializerContext;
