using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>What one search came to.</summary>
internal sealed record Outcome(Trial Trial, int Size, bool Right, double Confidence, Verdict Verdict)
{
    public bool Present => Trial.Answer is not null;
}

internal static class Calibrate
{
    public static void Run(string simulated, string project)
    {
        using var model = new AcousticModel();
        Calibration calibration = Calibration.Default;
        Trial[] trials = Simulated.Load(simulated, model, new Judge(calibration));
        double[] counts = [.. Enumerable.Repeat(20.0, Phones.Count)];
        foreach (byte phone in trials.SelectMany(trial => trial.Candidates[0]).Distinct().SelectMany(message => PhoneSlot.BestPhones(message.Slots)))
        {
            counts[phone]++;
        }

        calibration = calibration with { Model = model.Identity, PhoneShares = [.. counts.Select(count => Math.Round(count / counts.Sum() + 0.001, 4))] };
        calibration = Refit(calibration, trials, fitted => new Judge(fitted), all: true);
        calibration.Save(Path.Combine(project, "device/model/calibration.json"));
        VerdictReport.Print(CrossChecked(calibration, trials, fitted => new Judge(fitted)), Path.Combine(project, "docs"));
    }

    /// <summary>The suites come in two halves with other speakers and names. Each is judged by weights fitted on the other.</summary>
    private static Outcome[] CrossChecked(Calibration calibration, Trial[] trials, Func<Calibration, Judge> judgeFor) => [.. trials.GroupBy(trial => trial.Suite[^1]).SelectMany(half =>
    {
        Judge judge = judgeFor(Refit(calibration, [.. trials.Where(trial => trial.Suite[^1] != half.Key)], judgeFor, all: false));
        return half.SelectMany(trial => Fitting.Searches(trial, judge).Select((search, size) => judge.Rank(trial.Question, search.Matches, search.Hours) is [Hit hit, ..]
            ? new Outcome(trial, size, trial.IsRight(hit.Message, hit.AtMs), hit.Confidence, hit.Verdict) : new Outcome(trial, size, false, 0, Verdict.None)));
    })];

    private static Calibration Refit(Calibration calibration, Trial[] trials, Func<Calibration, Judge> judgeFor, bool all)
    {
        Judgement Fit(Judgement start, bool spoken)
        {
            var fitting = new Fitting(calibration, [.. trials.Where(trial => trial.Question.Spoken == spoken)], judgeFor);
            return all ? fitting.FitAll(start) : fitting.FitWeights(start).Judgement;
        }

        return calibration with { Typed = Fit(calibration.Typed, spoken: false), Spoken = Fit(calibration.Spoken, spoken: true) };
    }
}
