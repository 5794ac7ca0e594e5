using Anpi.Archive;

namespace Anpi.Search;

public enum Verdict
{
    None,
    Maybe,
    Found,
}

/// <param name="Confidence">The probability that the name asked for is the one broadcast.</param>
public sealed record Hit(Match Match, double Confidence, Verdict Verdict)
{
    public Message Message => Match.Message;

    /// <summary>Where the match begins in the source.</summary>
    public long AtMs => Match.AtMs;

    /// <summary>The place that the request named comes just before the name.</summary>
    public bool InPlace { get; init; }

    /// <summary>It was broadcast at the time that the request named.</summary>
    public bool InTime { get; init; }

    /// <summary>A weaker "maybe" is worth playing to someone who has asked, but not worth waking a shelter for.</summary>
    public bool IsNews => Verdict != Verdict.None && Confidence >= 0.3;
}

/// <param name="Hits">Best first, whatever the verdict.</param>
/// <param name="Complete">False when a limit cut the search short.</param>
public sealed record Answer(IReadOnlyList<Hit> Hits, Coverage Coverage, bool Complete = true)
{
    private const int MaxDoubtful = 3;

    /// <summary>The listed name that a spoken question may have been, and the probability that it was.</summary>
    public (string Kana, double Probability)? Listed { get; init; }

    /// <summary>The watched name that was searched for in place of what was heard.</summary>
    public Familiar? Through { get; init; }

    /// <summary>A search that was cut short cannot say that a name was not broadcast.</summary>
    public Verdict Verdict =>
        Hits is [{ Verdict: not Verdict.None } first, ..] ? first.Verdict
        : Complete ? Verdict.None
        : Verdict.Maybe;

    /// <summary>
    /// What the box plays. First the distinct <c>found</c> messages, newest first but those of a named place before the others. Then the best
    /// three <c>maybe</c>s; after a <c>found</c>, only those that are likelier than not, since one may be the newest word of that person. A named time
    /// leaves out the messages of other times, unless that would leave none.
    /// </summary>
    public List<Hit> Playlist()
    {
        static Hit[] Timely(Hit[] hits) =>
            hits.Any(hit => hit.InTime && hit.IsNews) ? [.. hits.Where(hit => hit.InTime)] : hits;
        bool IsWorthHearing(Hit hit) => Verdict == Verdict.Maybe || (Verdict == Verdict.Found && hit.Confidence > 0.5);
        Hit[] found = Timely([.. Hits.Where(hit => Verdict == Verdict.Found && hit.Verdict == Verdict.Found)]);
        // A found message of the named time also rules out the doubtful ones of other times.
        IEnumerable<Hit> doubtful = Timely([
                .. found,
                .. Hits.Where(hit => hit.Verdict == Verdict.Maybe && IsWorthHearing(hit)),
            ])
            .Where(hit => hit.Verdict == Verdict.Maybe);
        List<Hit> distinct = [];
        foreach (
            Hit hit in found
                .OrderByDescending(hit => (hit.InPlace, hit.Message.Recording, hit.Message.StartMs))
                .Concat(doubtful)
        )
        {
            if (
                distinct.Count(other => other.Verdict == Verdict.Maybe) < MaxDoubtful
                && !distinct.Exists(other => Repeats.AddsNothing(hit.Message.Slots, other.Message.Slots))
            )
            {
                distinct.Add(hit);
            }
        }

        return distinct;
    }
}
