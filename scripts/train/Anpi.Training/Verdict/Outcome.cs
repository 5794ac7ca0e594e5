using Anpi.Search;

namespace Anpi.Training;

/// <summary>What one search came to.</summary>
internal sealed record Outcome(Trial Trial, List<Hit> Hits)
{
    // Someone who is played wrong messages listens to about this many.
    private const int Patience = 3;

    public double Confidence => Hits.FirstOrDefault()?.Confidence ?? 0;

    public Verdict Verdict => Hits.FirstOrDefault()?.Verdict ?? Verdict.None;

    public bool IsRight => Hits is [Hit first, ..] && Trial.IsRight(first.Match);

    public bool IsHeard => Hits.Take(Patience).Any(hit => hit.Verdict != Verdict.None && Trial.IsRight(hit.Match));

    public static Outcome Of(Trial trial, Calibration calibration) =>
        new(trial, Judge.Rank(trial.IsSpoken ? calibration.Spoken : calibration.Typed, trial.Weighed));
}
