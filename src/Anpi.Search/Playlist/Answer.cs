using Anpi.Archive;

namespace Anpi.Search;

/// <param name="Hits">Best first, whatever the verdict.</param>
/// <param name="Complete">False when a limit cut the search short.</param>
public sealed record Answer(IReadOnlyList<Hit> Hits, Coverage Coverage, bool Complete = true)
{
    public Playlist Playlist { get; init; } = Playlist.Empty;

    /// <summary>The name that a spoken question likeliest said, and the probability that it did.</summary>
    public (string Kana, double Probability)? Understood { get; init; }

    /// <summary>Nobody was found, and the doubt lies in how the question was heard. Hearing it once more may settle that.</summary>
    public bool AsksAgain { get; init; }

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
