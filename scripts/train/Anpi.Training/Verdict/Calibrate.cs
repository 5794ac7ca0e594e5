using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Training;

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
        foreach (
            byte phone in trials
                .SelectMany(trial => trial.Candidates[0])
                .Distinct()
                .SelectMany(message => PhoneSlot.BestPhones(message.Slots))
        )
        {
            counts[phone]++;
        }

        calibration = calibration with
        {
            Model = model.Identity,
            PhoneShares = [.. counts.Select(count => Math.Round(count / counts.Sum() + 0.001, 4))],
        };
        calibration = Refit(calibration, trials, [], (fitting, start) => fitting.FitAll(start));
        Outcome[] outcomes = CrossChecked(calibration, trials, trials, []);
        calibration = calibration with
        {
            Typed = WithThresholds(calibration.Typed, [.. outcomes.Where(outcome => !outcome.Trial.Question.Spoken)]),
            Spoken = WithThresholds(calibration.Spoken, [.. outcomes.Where(outcome => outcome.Trial.Question.Spoken)]),
            Listed = ListFitting.Fit(calibration, trials),
        };
        calibration.Save(Path.Combine(project, "device/model/calibration.json"));
    }

    /// <summary>
    /// <c>found</c> is as low as keeps false alarms within 2% and wrong answers within 1% at every size, and never under 0.8.
    /// <c>maybe</c> is as high as silences the right first hit of at most 1.5% of names in a small archive, and never under 0.02.
    /// </summary>
    private static Judgement WithThresholds(Judgement judgement, Outcome[] outcomes)
    {
        double Share(int size, bool present, Func<Outcome, bool> holds) =>
            outcomes.Where(o => o.Size == size && o.Present == present).Average(o => holds(o) ? 1.0 : 0);
        bool IsSafe(double found) =>
            outcomes
                .Select(o => o.Size)
                .Distinct()
                .All(size =>
                    Share(size, present: false, o => o.Confidence >= found) <= 0.02
                    && Share(size, present: true, o => !o.Right && o.Confidence >= found) <= 0.01
                );
        return judgement with
        {
            Found = Enumerable.Range(80, 20).Select(percent => percent / 100.0).FirstOrDefault(IsSafe, 0.995),
            Maybe = Enumerable
                .Range(2, 19)
                .Select(percent => percent / 100.0)
                .LastOrDefault(maybe => Share(0, present: true, o => o.Right && o.Confidence < maybe) <= 0.015, 0.02),
        };
    }

    /// <summary>The suites come in two halves with other clips and names. Each is judged by weights fitted on the other.</summary>
    public static Outcome[] CrossChecked(
        Calibration calibration,
        Trial[] fitOn,
        Trial[] judged,
        int[] leftOut,
        PaperMethods? methods = null
    ) =>
        [
            .. judged
                .GroupBy(trial => trial.Suite[^1])
                .SelectMany(half =>
                {
                    var judge = new Judge(
                        Refit(
                            calibration,
                            [.. fitOn.Where(trial => trial.Suite[^1] != half.Key)],
                            leftOut,
                            (fitting, start) => fitting.FitWeights(start).Judgement,
                            methods
                        ),
                        methods
                    );
                    return half.SelectMany(trial =>
                        Fitting
                            .Searches(trial, judge)
                            .Select(
                                (search, size) =>
                                    judge.Rank(trial.Question, search.Matches, search.Hours) is [Hit hit, ..]
                                        ? new Outcome(
                                            trial,
                                            size,
                                            trial.IsRight(hit.Message, hit.AtMs),
                                            hit.Confidence,
                                            hit.Verdict
                                        )
                                        : new Outcome(trial, size, false, 0, Verdict.None)
                            )
                    );
                }),
        ];

    private static Calibration Refit(
        Calibration calibration,
        Trial[] trials,
        int[] leftOut,
        Func<Fitting, Judgement, Judgement> fit,
        PaperMethods? methods = null
    )
    {
        Fitting On(bool spoken) =>
            new(calibration, [.. trials.Where(trial => trial.Question.Spoken == spoken)], leftOut, methods);
        return calibration with
        {
            Typed = fit(On(spoken: false), calibration.Typed),
            Spoken = fit(On(spoken: true), calibration.Spoken),
        };
    }
}
