using Anpi.Archive;

namespace Anpi.Search;

/// <summary>One thing to play for a name.</summary>
public sealed record PlaylistItem(Hit Hit, Excerpt Excerpt, Contents Contents)
{
    public bool IsCertain => Hit.Verdict == Verdict.Found;

    internal Telling Telling => new(Excerpt, Contents, Hit.AtMs);

    /// <summary>Whether hearing something else has already told all that this would.</summary>
    internal bool Repeats(Excerpt excerpt, Contents contents) =>
        !Excerpt.LacksHeading && !excerpt.LacksHeading && Search.Repeats.AreSame(Contents, contents);
}

/// <summary>
/// The one place that decides what a person hears. The speaker, the page, the commands and the watches all take it from
/// here. It orders hits and sets some aside, but it drops none that is <c>found</c> or <c>maybe</c>.
/// </summary>
/// <param name="Items">What is played, in order.</param>
/// <param name="Further">What is played only when asked for: weaker matches, and then repeats.</param>
public sealed record Playlist(PlaylistItem[] Items, PlaylistItem[] Further)
{
    // Each takes up to half a minute, and is more likely than not to be someone else.
    private const int MaxUnlikely = 3;
    private const double Likely = 0.5;

    // A message that two hits lie in is played once.
    private const int SameWithinMs = 1000;

    public static Playlist Empty { get; } = new([], []);

    public IEnumerable<PlaylistItem> All => Items.Concat(Further);

    /// <param name="hits">Best first.</param>
    internal static Playlist Of(IEnumerable<Hit> hits, Surroundings surroundings, Chronology chronology)
    {
        var copies = new Copies(chronology.Data);
        List<PlaylistItem> items = [];
        List<PlaylistItem> weaker = [];
        List<PlaylistItem> repeats = [];
        foreach (Hit hit in InOrderOfPlaying(hits, chronology))
        {
            (Excerpt excerpt, Contents contents) = surroundings.Of(hit.Message);
            var item = new PlaylistItem(hit, excerpt, contents);
            if (items.Exists(earlier => HasPlayed(earlier, item)))
            {
                continue;
            }

            bool IsFullerCopyOf(PlaylistItem earlier) =>
                earlier.Hit.Verdict == hit.Verdict && copies.Tells(item.Telling, earlier.Telling);

            if (
                items.Exists(earlier => item.Repeats(earlier.Excerpt, earlier.Contents))
                || items.Exists(earlier => copies.Tells(earlier.Telling, item.Telling))
            )
            {
                repeats.Add(item);
            }
            else if (items.FindIndex(IsFullerCopyOf) is >= 0 and var shorter)
            {
                repeats.Add(items[shorter]);
                items[shorter] = item;
            }
            else if (IsUnlikely(hit) && items.Count(earlier => IsUnlikely(earlier.Hit)) >= MaxUnlikely)
            {
                weaker.Add(item);
            }
            else
            {
                items.Add(item);
            }
        }

        return new Playlist([.. items], [.. weaker, .. repeats]);
    }

    /// <summary>The found ones newest first, and then the others best first. A time or a place that was named brings its messages forward.</summary>
    private static IEnumerable<Hit> InOrderOfPlaying(IEnumerable<Hit> hits, Chronology chronology)
    {
        ILookup<Verdict, Hit> byVerdict = hits.ToLookup(hit => hit.Verdict);
        return chronology
            .NewestFirst([.. byVerdict[Verdict.Found]], hit => new SoundPoint(
                hit.Message.Recording,
                hit.Message.StartMs
            ))
            .OrderByDescending(hit => (hit.InTime, hit.InPlace))
            .Concat(byVerdict[Verdict.Maybe]);
    }

    private static bool IsUnlikely(Hit hit) => hit.Verdict == Verdict.Maybe && hit.Confidence <= Likely;

    private static bool HasPlayed(PlaylistItem earlier, PlaylistItem item) =>
        item.Hit.Message.HasAudio
        && earlier.Excerpt.Recording == item.Excerpt.Recording
        && earlier.Excerpt.Body.Lacks(item.Excerpt.Body) < SameWithinMs
        && earlier.Excerpt.Body.Holds(item.Hit.AtMs);
}
