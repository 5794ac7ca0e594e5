using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Training;

/// <summary>Fits <c>calibration.json</c> from nothing, so that the same simulation always gives the same file.</summary>
internal static class Calibrate
{
    // A wrong maybe costs a glance on the page, where names are typed, and half a minute at the speaker.
    private static readonly Shares Typed = new(MostFalse: 0.01, LeastQuiet: 0.3);
    private static readonly Shares Spoken = new(MostFalse: 0.015, LeastQuiet: 0.5);

    public static void Run(string simulated, string project)
    {
        using var model = new AcousticModel();
        Trial[] trials = new Trials(simulated, model, Unfitted()).Of(Suites(simulated, heldOut: false));
        Fit(trials, model).Save(Path.Combine(project, "device/model/calibration.json"));
    }

    /// <summary>It can weigh evidence, which needs no calibration.</summary>
    public static Judge Unfitted(PaperMethods? methods = null)
    {
        var blank = new Judgement([], Found: 1, Maybe: 0);
        return new Judge(new Calibration("", blank, blank), methods);
    }

    public static SimulatedSuite[] Suites(string simulated, bool heldOut) =>
        [.. SimulatedSuite.In(simulated, "town", "weak", "air", "voices").Where(suite => suite.IsHeldOut == heldOut)];

    /// <param name="leftOut">Terms that get no weight.</param>
    public static Calibration Fit(Trial[] trials, AcousticModel model, params string[] leftOut) =>
        new(
            model.Identity,
            Typed: Fit([.. trials.Where(trial => !trial.IsSpoken)], Typed, leftOut),
            Spoken: Fit([.. trials.Where(trial => trial.IsSpoken)], Spoken, leftOut)
        );

    private static Judgement Fit(Trial[] trials, Shares shares, string[] leftOut)
    {
        (string Name, Func<Evidence, double> Of)[] terms =
        [
            .. Evidence.Terms.Where(term => !leftOut.Contains(term.Name)),
        ];
        IEnumerable<(double[], bool)> rows =
            from trial in trials
            from each in InContention(trial)
            select (Array.ConvertAll(terms, term => term.Of(each.Evidence!)), trial.IsRight(each.Match));
        double[] weights = Regression.Fit([.. rows]);
        var judgement = new Judgement(
            terms.Zip(weights).ToDictionary(term => term.First.Name, term => term.Second),
            Found: 1,
            Maybe: 0
        );
        return WithThresholds(
            judgement,
            shares,
            [.. trials.Select(trial => new Outcome(trial, Judge.Rank(judgement, trial.Weighed)))]
        );
    }

    /// <summary>
    /// A wrong match that stands behind a right one is left out. It would teach that a second match is seldom right,
    /// which holds for the simulation, and would silence a second message about one person.
    /// </summary>
    private static IEnumerable<(Match Match, Evidence? Evidence)> InContention(Trial trial)
    {
        (Match Match, Evidence? Evidence)[] weighed = [.. trial.Weighed.Where(each => each.Evidence is not null)];
        double bestRight = weighed
            .Where(each => trial.IsRight(each.Match))
            .Select(each => each.Evidence!.Standing.Odds)
            .DefaultIfEmpty()
            .Max();
        return weighed.Where(each => trial.IsRight(each.Match) || each.Evidence!.Standing.Odds >= bestRight);
    }

    /// <summary>
    /// <c>found</c> is as low as keeps the false alarms within their share in a town, and never under 0.8.
    /// <c>maybe</c> is as low as leaves the quiet their share, since a wrong <c>none</c> costs far more than a wrong <c>maybe</c>.
    /// </summary>
    private static Judgement WithThresholds(Judgement judgement, Shares shares, Outcome[] outcomes)
    {
        Outcome[] inTown =
        [
            .. outcomes.Where(outcome =>
                outcome.Trial.Size == Size.Suite && outcome.Trial.Suite[..^1] is "town" or "weak"
            ),
        ];
        double[] absent =
        [
            .. inTown
                .Where(outcome => !outcome.Trial.IsPresent)
                .Select(outcome => outcome.Confidence)
                .OrderDescending(),
        ];
        return judgement with
        {
            Found = Math.Round(Math.Clamp(absent[(int)(shares.MostFalse * absent.Length)], 0.8, 0.99), 3),
            Maybe = Math.Round(Math.Max(absent[(int)((1 - shares.LeastQuiet) * absent.Length)], 0.001), 4),
        };
    }

    /// <summary>Of a town's absent names, the share that may be found, and the share that must get none.</summary>
    private sealed record Shares(double MostFalse, double LeastQuiet);
}
