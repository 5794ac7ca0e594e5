using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>What one search came to.</summary>
internal sealed record Outcome(Trial Trial, int Size, bool Right, double Confidence, Verdict Verdict)
{
    public bool Present => Trial.Answers.Length > 0;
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
        Outcome[] outcomes = CrossChecked(calibration, trials, trials, []);
        calibration = calibration with
        {
            Typed = WithThresholds(calibration.Typed, [.. outcomes.Where(outcome => !outcome.Trial.Question.Spoken)]),
            Spoken = WithThresholds(calibration.Spoken, [.. outcomes.Where(outcome => outcome.Trial.Question.Spoken)]),
            Listed = ListFitting.Fit(calibration, trials),
        };
        calibration.Save(Path.Combine(project, "device/model/calibration.json"));
        Report(calibration, trials, simulated, project, model);
    }

    /// <summary>The tables for the shipped tolerances and thresholds, which are left as they are.</summary>
    public static void Measure(string simulated, string project)
    {
        using var model = new AcousticModel();
        Report(Calibration.Default, Simulated.Load(simulated, model, new Judge(Calibration.Default)), simulated, project, model);
    }

    private static void Report(Calibration calibration, Trial[] trials, string simulated, string project, AcousticModel model)
    {
        VerdictReport.Print(CrossChecked(calibration, trials, trials, []), Path.Combine(project, "docs"));

        Calibration With(Func<Tolerance, Tolerance> change) => calibration with
        {
            Typed = calibration.Typed with { Tolerance = change(calibration.Typed.Tolerance) },
            Spoken = calibration.Spoken with { Tolerance = change(calibration.Spoken.Tolerance) },
        };
        VerdictReport.Ablations(new (string Name, Calibration Calibration, int[] LeftOut)[]
        {
            ("As shipped", calibration, []),
            ("Neither distance between phones", With(tolerance => tolerance with { FeatureWeight = 0, AcousticWeight = 0 }), []),
            ("Distinctive features alone", With(tolerance => tolerance with { FeatureWeight = 0.4, AcousticWeight = 0 }), []),
            ("Acoustic distance alone", With(tolerance => tolerance with { FeatureWeight = 0, AcousticWeight = 2 }), []),
            ("No continuous DP over SPS units", calibration, [Evidence.SubwordDistanceAt]),
            ("No word transcript", calibration, [.. Enumerable.Range(Evidence.WordsFrom, Evidence.Count - Evidence.WordsFrom)]),
            ("No vowel length", With(tolerance => tolerance with { Length = 0 }), []),
            ("Best phones only, no doubts", With(tolerance => tolerance with { QuestionTemperature = 0.05, MessageTemperature = 0.05 }), []),
            ("The total score alone", calibration, [.. Enumerable.Range(3, Evidence.Count - 3)]),
        }.Select(variant => (variant.Name, CrossChecked(variant.Calibration, trials, trials, variant.LeftOut))));

        Trial[] conditions = Simulated.Conditions(simulated, model, new Judge(calibration));
        VerdictReport.Table("Condition", CrossChecked(calibration, trials, conditions, []).GroupBy(outcome => outcome.Trial.Kind));
    }

    /// <summary>
    /// <c>found</c> is as low as keeps false alarms within 2% and wrong answers within 1% at every size, and never under 0.8.
    /// <c>maybe</c> is as high as silences the right first hit of at most 1.5% of names in a small archive, and never under 0.02.
    /// </summary>
    private static Judgement WithThresholds(Judgement judgement, Outcome[] outcomes)
    {
        double Share(int size, bool present, Func<Outcome, bool> holds) => outcomes.Where(o => o.Size == size && o.Present == present).Average(o => holds(o) ? 1.0 : 0);
        bool IsSafe(double found) => outcomes.Select(o => o.Size).Distinct()
            .All(size => Share(size, present: false, o => o.Confidence >= found) <= 0.02 && Share(size, present: true, o => !o.Right && o.Confidence >= found) <= 0.01);
        return judgement with
        {
            Found = Enumerable.Range(80, 20).Select(percent => percent / 100.0).FirstOrDefault(IsSafe, 0.995),
            Maybe = Enumerable.Range(2, 19).Select(percent => percent / 100.0).LastOrDefault(maybe => Share(0, present: true, o => o.Right && o.Confidence < maybe) <= 0.015, 0.02),
        };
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
