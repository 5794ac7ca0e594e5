using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>Measures the shipped calibration on the simulation.</summary>
internal static class SimulationTables
{
    /// <summary>The tables for the shipped tolerances and thresholds, which are left as they are.</summary>
    public static void Run(string simulated, string project)
    {
        using var model = new AcousticModel();
        Report(
            Calibration.Default,
            Simulated.Load(simulated, model, new Judge(Calibration.Default)),
            simulated,
            project,
            model
        );
    }

    private static void Report(
        Calibration calibration,
        Trial[] trials,
        string simulated,
        string project,
        AcousticModel model
    )
    {
        VerdictReport.Print(Calibrate.CrossChecked(calibration, trials, trials, []), Path.Combine(project, "docs"));

        Calibration With(Func<Tolerance, Tolerance> change) =>
            calibration with
            {
                Typed = calibration.Typed with { Tolerance = change(calibration.Typed.Tolerance) },
                Spoken = calibration.Spoken with { Tolerance = change(calibration.Spoken.Tolerance) },
            };
        VerdictReport.Ablations(
            new Variant[]
            {
                new("As shipped", calibration, []),
                new(
                    "Neither distance between phones",
                    calibration,
                    [],
                    new PaperMethods { FeatureDistance = false, AcousticDistance = false }
                ),
                new(
                    "Distinctive features alone",
                    With(tolerance => tolerance with { FeatureWeight = 0.4 }),
                    [],
                    new PaperMethods { AcousticDistance = false }
                ),
                new(
                    "Acoustic distance alone",
                    With(tolerance => tolerance with { AcousticWeight = 2 }),
                    [],
                    new PaperMethods { FeatureDistance = false }
                ),
                new("No continuous DP over SPS units", calibration, [], new PaperMethods { SubwordDp = false }),
                new(
                    "No word transcript",
                    calibration,
                    [.. Enumerable.Range(Evidence.WordsFrom, Evidence.Count - Evidence.WordsFrom)]
                ),
                new("No vowel length", With(tolerance => tolerance with { Length = 0 }), []),
                new(
                    "Best phones only, no doubts",
                    With(tolerance => tolerance with { QuestionTemperature = 0.05, MessageTemperature = 0.05 }),
                    []
                ),
                new("The total score alone", calibration, [.. Enumerable.Range(3, Evidence.Count - 3)]),
            }.Select(variant =>
                (
                    variant.Name,
                    Calibrate.CrossChecked(variant.Calibration, trials, trials, variant.LeftOut, variant.Methods)
                )
            )
        );

        Trial[] conditions = Simulated.Conditions(simulated, model, new Judge(calibration));
        VerdictReport.Table(
            "Condition",
            Calibrate.CrossChecked(calibration, trials, conditions, []).GroupBy(outcome => outcome.Trial.Kind)
        );
    }

    /// <param name="LeftOut">Evidence that gets no weight.</param>
    private sealed record Variant(string Name, Calibration Calibration, int[] LeftOut, PaperMethods? Methods = null);
}
