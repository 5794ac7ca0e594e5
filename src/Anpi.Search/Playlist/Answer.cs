using Anpi.Archive;

namespace Anpi.Search;

/// <param name="Hits">Best first, whatever the verdict.</param>
/// <param name="Complete">False when a limit cut the search short.</param>
public sealed record Answer(IReadOnlyList<Hit> Hits, Coverage Coverage, bool Complete = true)
{
    public Playlist Playlist { get; init; } = Playlist.Empty;

    /// <summary>The listed name that a spoken question may have been, and the probability that it was.</summary>
    public (string Kana, double Probability)? Listed { get; init; }

    /// <summary>The watched name that was searched for in place of what was heard.</summary>
    public Familiar? Through { get; init; }

    /// <summary>A search that was cut short cannot say that a name was not broadcast.</summary>
    public Verdict Verdict =>
        Hits switch
        {
            [{ Verdict: not Verdict.None } first, ..] => first.Verdict,
            _ => Complete ? Verdict.None : Verdict.Maybe,
        };
}
