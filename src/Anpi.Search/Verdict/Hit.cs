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
    // A weaker "maybe" is worth playing to someone who has asked, but not worth waking a shelter for.
    private const double LeastNews = 0.3;

    public Message Message => Match.Message;

    /// <summary>Where the match begins in the source.</summary>
    public long AtMs => Match.AtMs;

    /// <summary>Null for a hopeless match.</summary>
    public Standing? Standing { get; init; }

    /// <summary>The name that was likeliest read there, whatever was asked, in katakana.</summary>
    public string? HeardAs =>
        (Match.LikeliestNames ?? new NameStretch(Match).Likeliest) is [var name, ..] ? name.ToString() : null;

    /// <summary>The place that the request named comes just before the name.</summary>
    public bool InPlace { get; init; }

    /// <summary>It was broadcast at the time that the request named.</summary>
    public bool InTime { get; init; }

    public bool IsNews => Verdict != Verdict.None && Confidence >= LeastNews;
}
