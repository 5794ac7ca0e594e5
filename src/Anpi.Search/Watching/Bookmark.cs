using System.Text.Json.Serialization;
using Anpi.Archive;

namespace Anpi.Search;

/// <summary>
/// How much of the archive a search at some moment had covered. It names places in recordings rather than message ids,
/// so it still holds after a rebuild. Sound that was recorded but not yet recognised comes after it.
/// </summary>
/// <param name="Recording">Every recording up to this one had been searched, but for the radio's.</param>
/// <param name="Radio">The newest radio recording, which had been searched as far as <paramref name="RadioMs"/>.</param>
public sealed record Bookmark(long Recording, long Radio, long RadioMs)
{
    /// <summary>It keeps a watch's file and the page's form small. What is left out counts as not searched.</summary>
    public const int MaxOthers = 16;

    /// <summary>
    /// How far other radio after <see cref="Recording"/> had been searched, as when several stations are recorded at
    /// once. Null for none. A reader that does not know of these only takes some old messages for news.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SearchedPlace[]? Others { get; init; }

    /// <summary>How many deliveries from sticks there had been.</summary>
    public long Deliveries { get; init; }

    /// <summary>A damaged file may have holes or doubles among them.</summary>
    internal IEnumerable<SearchedPlace> Places =>
        (Others ?? [])
            .OfType<SearchedPlace>()
            .Prepend(new SearchedPlace(Radio, RadioMs))
            .DistinctBy(place => place.Recording);

    public static Bookmark Now(DataFolder data, Database database)
    {
        long deliveries = Archive.Deliveries.Count(data);
        Recording[] all = Archive.Recording.All(data);
        Dictionary<long, Progress> known = Progress.All(database);
        RecordingKind? KindOf(Recording recording) =>
            known.GetValueOrDefault(recording.Id)?.Kind ?? recording.ReadOrigin()?.Kind;

        long radio = Array.FindLast(all, recording => KindOf(recording) == RecordingKind.Radio)?.Id ?? 0;
        bool WasSearched(Recording recording) =>
            recording.Id == radio || known.GetValueOrDefault(recording.Id) is { WasRecognised: true };

        long searchedThrough = all.TakeWhile(WasSearched).LastOrDefault()?.Id ?? 0;
        SearchedPlace[] others =
        [
            .. known
                .Values.Where(other =>
                    other.Kind == RecordingKind.Radio && other.Id > searchedThrough && other.Id != radio
                )
                .OrderByDescending(other => other.SearchableMs)
                .Take(MaxOthers)
                .Select(other => new SearchedPlace(other.Id, other.UnbrokenToMs)),
        ];
        return new Bookmark(searchedThrough, radio, known.GetValueOrDefault(radio)?.UnbrokenToMs ?? 0)
        {
            Others = others.Length == 0 ? null : others,
            Deliveries = deliveries,
        };
    }

    public bool Precedes(long recording, long endMs) =>
        Places.FirstOrDefault(place => place.Recording == recording) is { } searched
            ? endMs > searched.Ms
            : recording > Recording;
}

/// <summary>A recording had been searched as far as this.</summary>
public sealed record SearchedPlace(long Recording, long Ms);
