using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Data.Sqlite;

namespace Anpi.Archive;

/// <summary>
/// When the searchable sound was broadcast. Only the chunks know, and a card has tens of thousands, so the indexer notes
/// each recording's <see cref="ChunkRun"/>s in its row.
/// </summary>
public sealed class Airings(DataFolder data, Database database)
{
    // Of the recordings that the indexer has not noted yet, a reader opens only this many. The rest have no time until it has.
    private const int MaxOpened = 4;

    // A note holds while this stays the same: until the recording loses sound, or grows into another chunk.
    private static readonly string Extent = $"printf('%d %d', start_ms, (end_ms - 1) / {Recording.ChunkMs})";
    private static readonly string Noted = $"SELECT id, runs FROM recordings WHERE runs_extent = {Extent}";
    private static readonly string Unnoted =
        $"SELECT id, {Extent} FROM recordings WHERE end_ms > start_ms AND runs_extent IS NOT {Extent}";

    /// <summary>Notes what is new: the live recordings, those that came by other ways, and all those of an older database.</summary>
    public void NoteAll() => Note([.. database.Rows(Unnoted, IdAndText)]);

    internal void NoteIfChanged(long id) => Note([.. database.Rows($"{Unnoted} AND id = $1", IdAndText, id)]);

    /// <summary>In the order of the recordings' numbers, which is not that of broadcast.</summary>
    internal Airing[] Of(IEnumerable<Progress> recordings)
    {
        Dictionary<long, string> noted = database.Rows(Noted, IdAndText).ToDictionary();
        Progress[] searchable =
        [
            .. recordings.Where(progress => progress.SearchableMs > 0).OrderBy(progress => progress.Id),
        ];
        HashSet<long> opened = [.. searchable.Select(progress => progress.Id).Except(noted.Keys).TakeLast(MaxOpened)];

        List<Airing> airings = [];
        foreach (Progress progress in searchable)
        {
            List<ChunkRun> runs = opened.Contains(progress.Id)
                ? Survey(progress)
                : Parse(noted.GetValueOrDefault(progress.Id));
            airings.AddRange(AiringsOf(progress, runs));
        }

        return WithDatesOfTheirBoots(airings);
    }

    private static (long Id, string Text) IdAndText(SqliteDataReader row) => (row.GetInt64(0), row.GetString(1));

    /// <summary>A note that is damaged costs only the recording's times, and must not fail a search.</summary>
    private static List<ChunkRun> Parse(string? json)
    {
        try
        {
            return json is null ? [] : JsonSerializer.Deserialize(json, ChunkRunJson.Default.ListChunkRun) ?? [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    /// <param name="runs">With none, as for an import, all of the recording has no time.</param>
    private static IEnumerable<Airing> AiringsOf(Progress progress, List<ChunkRun> runs)
    {
        Airing OfRun(ChunkRun run) =>
            new(progress, new TimeRange(run.First * Recording.ChunkMs, (run.Last + 1) * Recording.ChunkMs), run.Began);

        Airing[] onCard =
            runs.Count > 0 ? [.. runs.Select(OfRun)] : [new(progress, new TimeRange(0, progress.EndMs), null)];
        return SearchableRanges(progress)
            .SelectMany(range => onCard.Select(airing => airing.Between(range.StartMs, range.EndMs)))
            .Where(airing => airing.Range.LengthMs > 0);
    }

    private static IEnumerable<TimeRange> SearchableRanges(Progress progress)
    {
        long startMs = progress.StartMs;
        foreach (TimeRange missing in progress.Missing)
        {
            yield return new TimeRange(startMs, missing.StartMs);
            startMs = missing.EndMs;
        }

        yield return new TimeRange(startMs, progress.EndMs);
    }

    /// <summary>Once a boot's clock has been set, the uptime dates what it recorded before. Otherwise that would look like a gap.</summary>
    private static Airing[] WithDatesOfTheirBoots(List<Airing> airings)
    {
        Dictionary<string, Moment> dated = [];
        foreach (Airing airing in airings)
        {
            if (airing.Began is { Verified: true } began)
            {
                dated[began.Boot] = began;
            }
        }

        Airing Dated(Airing airing) =>
            airing.Began is { Verified: false } began && dated.TryGetValue(began.Boot, out Moment? known)
                ? airing with
                {
                    Began = known.Plus(began.UptimeMs - known.UptimeMs),
                }
                : airing;

        return [.. airings.Select(Dated)];
    }

    private void Note((long Id, string Extent)[] recordings)
    {
        foreach ((long id, string extent) in recordings)
        {
            if (Progress.Of(database, id) is { } progress)
            {
                string runs = JsonSerializer.Serialize(Survey(progress), ChunkRunJson.Default.ListChunkRun);
                database.Execute("UPDATE recordings SET runs = $2, runs_extent = $3 WHERE id = $1", id, runs, extent);
            }
        }
    }

    /// <summary>A folder that cannot be listed has no runs. Whoever reads its sound reports the fault.</summary>
    private List<ChunkRun> Survey(Progress progress)
    {
        var recording = Recording.Of(data, progress.Id);
        try
        {
            long[] chunks = [.. recording.Chunks().Where(chunk => chunk * Recording.ChunkMs < progress.EndMs)];
            return ChunkRun.Among(recording, chunks);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(List<ChunkRun>))]
internal sealed partial class ChunkRunJson : JsonSerializerContext;
