using System.Text.Json.Serialization;
using Anpi.Archive;

namespace Anpi.Search;

/// <summary>A playlist's item for a watched name. It can be played without the database.</summary>
/// <param name="Posteriors">With <paramref name="HeadingPosteriors"/>, its <see cref="Contents"/>.</param>
/// <param name="AtMs">Where the name is. Format 1 kept neither this nor anything after it.</param>
public sealed record News(
    long Recording,
    long StartMs,
    long EndMs,
    bool Certain,
    bool Played,
    byte[] Posteriors,
    long? AtMs = null,
    bool IsList = false,
    TimeRange? Heading = null,
    byte[]? HeadingPosteriors = null
)
{
    // Less than this is a margin, or the same name found again.
    private const int SlightMs = 1000;

    // Of the news that has been heard, no more than this many are remembered.
    private const int MaxRemembered = 50;

    [JsonIgnore]
    public Excerpt Excerpt => new(Recording, new TimeRange(StartMs, EndMs), IsList, Heading);

    [JsonIgnore]
    public Contents Contents => new(Posteriorgram.Decode(Posteriors, 0), Posteriorgram.Decode(HeadingPosteriors, 0));

    private Telling Telling => new(Excerpt, Contents, AtMs ?? StartMs);

    public static News Of(PlaylistItem item, bool played)
    {
        Excerpt excerpt = item.Excerpt;
        return new News(
            excerpt.Recording,
            excerpt.Body.StartMs,
            excerpt.Body.EndMs,
            item.IsCertain,
            played,
            Posteriorgram.Encode(item.Contents.Own, 0),
            item.Hit.AtMs,
            excerpt.IsList,
            excerpt.Heading,
            Posteriorgram.Encode(item.Contents.Heading, 0)
        );
    }

    /// <summary>A watch's news, with one more item unless that tells nothing new.</summary>
    internal static News[] With(News[] all, PlaylistItem item, Copies copies)
    {
        if (Array.Find(all, news => news.IsSameReadingAs(item)) is { } earlier)
        {
            return earlier.Lacks(item)
                ? [.. all.Select(news => news == earlier ? Of(item, played: false) : news)]
                : all;
        }

        bool IsCopyOf(News news) => copies.Tells(news.Telling, item.Telling);
        bool IsToldBy(News news) =>
            (news.Certain || !item.IsCertain) && (item.Repeats(news.Excerpt, news.Contents) || IsCopyOf(news));
        if (Array.Exists(all, IsToldBy))
        {
            return all;
        }

        bool IsPartOfItem(News news) => (item.IsCertain || !news.Certain) && copies.Tells(item.Telling, news.Telling);
        if (Array.Find(all, IsPartOfItem) is { } shorter)
        {
            return [.. all.Select(news => news == shorter ? Of(item, played: false) : news)];
        }

        HashSet<News> forgotten = [.. all.Where(news => news.Played).SkipLast(MaxRemembered)];
        return [.. all.Where(news => !forgotten.Contains(news)), Of(item, played: false)];
    }

    /// <summary>In a list the names around it are other people, so only the name's own place counts.</summary>
    private bool IsSameReadingAs(PlaylistItem item) =>
        Recording == item.Excerpt.Recording
        && (IsList ? Math.Abs(item.Hit.AtMs - (AtMs ?? 0)) < SlightMs : Excerpt.Body.Holds(item.Hit.AtMs));

    /// <summary>The message was still being read when this was noted, or its list's heading has since become clear.</summary>
    private bool Lacks(PlaylistItem item)
    {
        TimeRange? heading = item.Excerpt.Heading;
        bool hasNewHeading = heading is not null && (Heading is null || Heading.Value.Lacks(heading.Value) >= SlightMs);
        // Another neighbour is worth having, but not worth announcing a name again for.
        TimeRange needed = Played && item.Excerpt.IsList ? item.Hit.Message.Range : item.Excerpt.Body;
        return hasNewHeading || Excerpt.Body.Lacks(needed) >= SlightMs;
    }
}
