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
        calibration = Refit(calibration, trials, [], (fitting, start) => fitting.FitAll(start));
        calibration.Save(Path.Combine(project, "device/model/calibration.json"));
        VerdictReport.Print(CrossChecked(calibration, trials, trials, []), Path.Combine(project, "docs"));

        Calibration With(Func<Tolerance, Tolerance> change) => calibration with
        {
            Typed = calibration.Typed with { Tolerance = change(calibration.Typed.Tolerance) },
            Spoken = calibration.Spoken with { Tolerance = change(calibration.Spoken.Tolerance) },
        };
        VerdictReport.Ablations(new (string Name, Calibration Calibration, int[] LeftOut)[]
        {
            ("Nothing", calibration, []),
            ("Distinctive features", With(tolerance => tolerance with { FeatureWeight = 0 }), []),
            ("Acoustic distance between phones", With(tolerance => tolerance with { AcousticWeight = 0 }), []),
            ("Both distances", With(tolerance => tolerance with { FeatureWeight = 0, AcousticWeight = 0 }), []),
            ("Continuous DP over SPS units", calibration, [Evidence.SubwordDistanceAt]),
            ("Vowel length", With(tolerance => tolerance with { Length = 0 }), []),
            ("Doubts (best phones only)", With(tolerance => tolerance with { QuestionTemperature = 0.05, MessageTemperature = 0.05 }), []),
            ("All evidence but the total score", calibration, [.. Enumerable.Range(3, Evidence.Count - 3)]),
        }.Select(variant => (variant.Name, CrossChecked(variant.Calibration, trials, trials, variant.LeftOut))));

        Trial[] conditions = Simulated.Conditions(simulated, model, new Judge(calibration));
        VerdictReport.Table("Condition", CrossChecked(calibration, trials, conditions, []).GroupBy(outcome => outcome.Trial.Kind));
    }

    /// <summary>The suites come in two halves with other clips and names. Each is judged by weights fitted on the other.</summary>
    private static Outcome[] CrossChecked(Calibration calibration, Trial[] fitOn, Trial[] judged, int[] leftOut) => [.. judged.GroupBy(trial => trial.Suite[^1]).SelectMany(half =>
    {
        var judge = new Judge(Refit(calibration, [.. fitOn.Where(trial => trial.Suite[^1] != half.Key)], leftOut, (fitting, start) => fitting.FitWeights(start).Judgement));
        return half.SelectMany(trial => Fitting.Searches(trial, judge).Select((search, size) => judge.Rank(trial.Question, search.Matches, search.Hours) is [Hit hit, ..]
            ? new Outcome(trial, size, trial.IsRight(hit.Message, hit.AtMs), hit.Confidence, hit.Verdict) : new Outcome(trial, size, false, 0, Verdict.None)));
    })];

    private static Calibration Refit(Calibration calibration, Trial[] trials, int[] leftOut, Func<Fitting, Judgement, Judgement> fit)
    {
        Fitting On(bool spoken) => new(calibration, [.. trials.Where(trial => trial.Question.Spoken == spoken)], leftOut);
        return calibration with { Typed = fit(On(spoken: false), calibration.Typed), Spoken = fit(On(spoken: true), calibration.Spoken) };
    }
}
