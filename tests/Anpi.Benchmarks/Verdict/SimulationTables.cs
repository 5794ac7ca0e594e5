using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>Measures the shipped calibration on the simulation's held-out suites.</summary>
internal static class SimulationTables
{
    private static readonly Judge Shipped = new(Calibration.Default);

    /// <summary>By suite and by the archive's size, and what a second hearing gains.</summary>
    public static void Run(string simulated, string project)
    {
        using var model = new AcousticModel();
        SimulatedSuite[] suites = Calibrate.Suites(simulated, heldOut: true);
        Outcome[] once = Judged(new Trials(simulated, model, Shipped).Of(suites));
        VerdictReport.Table(
            "Questions",
            once.OrderBy(Kind)
                .ThenBy(outcome => outcome.Trial.Size)
                .GroupBy(outcome => $"{Kind(outcome)}, {outcome.Trial.Size}")
        );
        VerdictReport.Plots(once, Path.Combine(project, "docs"));

        Outcome[] spoken = [.. once.Where(outcome => outcome.Trial is { IsSpoken: true, Size: Size.Suite })];
        var twice = new Trials(simulated, model, Shipped)
        {
            SaidTwice = true,
            Sizes = [Size.Suite],
            Kinds = kind => kind.EndsWith("spoken", StringComparison.Ordinal),
        };
        Dictionary<string, Outcome> joined = Judged(twice.Of(suites)).ToDictionary(outcome => outcome.Trial.Asked.Path);
        bool AsksAgain(Outcome outcome) => outcome.Trial.IsUnsureOfName && outcome.Verdict != Verdict.Found;
        IEnumerable<(string Way, Outcome Outcome)> ways =
        [
            .. spoken.Select(outcome => ("once", outcome)),
            .. spoken.Select(outcome =>
                ("again when unsure", AsksAgain(outcome) ? joined[outcome.Trial.Asked.Path] : outcome)
            ),
        ];
        VerdictReport.Table(
            "Heard",
            ways.OrderBy(way => Kind(way.Outcome)).GroupBy(way => $"{Kind(way.Outcome)}, {way.Way}", way => way.Outcome)
        );
        foreach (
            IGrouping<(string, bool), Outcome> group in spoken.GroupBy(outcome =>
                (Kind(outcome), outcome.Trial.IsPresent)
            )
        )
        {
            Console.WriteLine($"Asked again (kind, broadcast) {group.Key}: {Measures.Percent(group, AsksAgain):F1}%");
        }
    }

    /// <summary>The output of <c>conditions.py</c>.</summary>
    public static void Conditions(string simulated)
    {
        using var model = new AcousticModel();
        var trials = new Trials(simulated, model, Shipped) { Table = "conditions.tsv", Sizes = [Size.Suite] };
        Outcome[] outcomes = Judged(trials.Of([new SimulatedSuite(Path.Combine(simulated, "voices0"))]));
        VerdictReport.Table("Condition", outcomes.GroupBy(Kind));
    }

    /// <summary>Each part switched off in turn, with the weights fitted anew.</summary>
    public static void Ablations(string simulated)
    {
        using var model = new AcousticModel();
        Trial[] With(PaperMethods methods) =>
            new Trials(simulated, model, Calibrate.Unfitted(methods)) { Sizes = [Size.Suite] }.Of(
                Calibrate.Suites(simulated, heldOut: true)
            );

        Trial[] all = With(PaperMethods.All);
        string[] matcherTerms = ["worst_stretch", "worst_stretch_in_doubt", "subword_distance"];
        string[] rivalTerms = ["odds", "good_odds", "no_other_name", "likelier_than_rival", "fits_better_than_rival"];
        VerdictReport.Ablations([
            ("As shipped", CrossChecked(all, model)),
            ("No rivals", CrossChecked(all, model, rivalTerms)),
            ("Rivals alone", CrossChecked(all, model, matcherTerms)),
            ("No continuous DP over SPS units", CrossChecked(all, model, "subword_distance")),
            ("No distinctive features", CrossChecked(With(new PaperMethods { FeatureDistance = false }), model)),
            ("No acoustic distance", CrossChecked(With(new PaperMethods { AcousticDistance = false }), model)),
        ]);
    }

    private static string Kind(Outcome outcome) => outcome.Trial.Asked.Kind;

    private static Outcome[] Judged(Trial[] trials) =>
        [.. trials.Select(trial => Outcome.Of(trial, Calibration.Default))];

    /// <summary>The names fall into two halves, and each is judged by weights fitted on the other.</summary>
    private static Outcome[] CrossChecked(Trial[] trials, AcousticModel model, params string[] leftOut)
    {
        ILookup<bool, Trial> halves = trials.ToLookup(trial => trial.Asked.Words.Sum(letter => letter) % 2 == 0);
        IEnumerable<Outcome> Judge(IGrouping<bool, Trial> half)
        {
            Calibration fitted = Calibrate.Fit([.. halves[!half.Key]], model, leftOut);
            return half.Select(trial => Outcome.Of(trial, fitted));
        }

        return [.. halves.SelectMany(Judge)];
    }
}
