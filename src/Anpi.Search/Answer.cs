using Anpi.Archive;

namespace Anpi.Search;

internal enum Verdict
{
    None,
    Maybe,
    Found,
}

/// <param name="AtMs">Where the match begins in the source.</param>
/// <param name="Confidence">The probability that the name asked for is the one broadcast.</param>
internal sealed record Hit(Message Message, long AtMs, double Confidence, Verdict Verdict)
{
    /// <summary>A weaker "maybe" is worth playing to someone who has asked, but not worth waking a shelter for.</summary>
    public bool IsNews => Verdict != Verdict.None && Confidence >= 0.3;
}

/// <param name="Hits">Best first, whatever the verdict.</param>
/// <param name="Complete">False when a limit cut the search short.</param>
internal sealed record Answer(IReadOnlyList<Hit> Hits, Coverage Coverage, bool Complete = true)
{
    /// <summary>A search that was cut short cannot say that a name was not broadcast.</summary>
    public Verdict Verdict => Hits is [{ Verdict: not Verdict.None } first, ..] ? first.Verdict : Complete ? Verdict.None : Verdict.Maybe;

    /// <summary>What the box plays: for <c>found</c> the distinct messages, newest first; for <c>maybe</c> the best three.</summary>
    public List<Hit> Playlist()
    {
        IEnumerable<Hit> hits = Hits.Where(hit => Verdict != Verdict.None && hit.Verdict == Verdict);
        bool found = Verdict == Verdict.Found;
        List<Hit> distinct = [];
        foreach (Hit hit in found ? hits.OrderByDescending(hit => (hit.Message.Recording, hit.Message.StartMs)) : hits)
        {
            if ((found || distinct.Count < 3) && !distinct.Exists(other => Repeats.AddsNothing(hit.Message.Slots, other.Message.Slots)))
            {
                distinct.Add(hit);
            }
        }

        return distinct;
    }
}
