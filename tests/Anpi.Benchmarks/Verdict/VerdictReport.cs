using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>The tables and plots of <c>docs/accuracy.md</c>.</summary>
internal static class VerdictReport
{
    private static readonly double[] BinEdges = [0, 0.03, 0.1, 0.25, 0.45, 0.65, 0.8, 0.9, 0.97, 1.01];

    public static void Plots(Outcome[] outcomes, string docs)
    {
        IGrouping<string, Outcome>[] kinds = [.. outcomes.GroupBy(Input)];
        Plot.Write(
            Path.Combine(docs, "reliability.svg"),
            "Confidence of the first hit, %",
            "Right, %",
            100,
            100,
            [("ideal", [(0, 0), (100, 100)]), .. kinds.Select(kind => (kind.Key, Reliability(kind)))]
        );
        Plot.Write(
            Path.Combine(docs, "trade-off.svg"),
            "Absent names over the threshold, %",
            "Broadcast names not first and over it, %",
            20,
            100,
            [.. kinds.Select(kind => (kind.Key, TradeOff(kind)))]
        );
    }

    public static void Table(string title, IEnumerable<IGrouping<string, Outcome>> groups)
    {
        Console.WriteLine($"\n| {title} | Present | top1 | found | wrong | heard | Absent | false | quiet |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        foreach (IGrouping<string, Outcome> group in groups)
        {
            Outcome[] present = [.. group.Where(outcome => outcome.Trial.IsPresent)];
            Outcome[] absent = [.. group.Where(outcome => !outcome.Trial.IsPresent)];
            string[] cells =
            [
                group.Key,
                $"{present.Length}",
                Cell(present, outcome => outcome.IsRight),
                Cell(present, outcome => outcome is { IsRight: true, Verdict: Verdict.Found }),
                Cell(present, outcome => outcome is { IsRight: false, Verdict: Verdict.Found }),
                Cell(present, outcome => outcome.IsHeard),
                $"{absent.Length}",
                Cell(absent, outcome => outcome.Verdict == Verdict.Found),
                Cell(absent, outcome => outcome.Verdict == Verdict.None),
            ];
            Console.WriteLine($"| {string.Join(" | ", cells)} |");
        }
    }

    /// <summary>"Kept" is first, and above the threshold that lets 2% of absent names through.</summary>
    public static void Ablations(IEnumerable<(string Name, Outcome[] Outcomes)> variants)
    {
        Console.WriteLine("\n| Variant | Typed top1 | Typed kept | Spoken top1 | Spoken kept |\n|---|---|---|---|---|");
        foreach ((string name, Outcome[] outcomes) in variants)
        {
            IEnumerable<string> cells = outcomes.GroupBy(Input).OrderByDescending(kind => kind.Key).Select(Top1AndKept);
            Console.WriteLine($"| {name} | {string.Join(" | ", cells)} |");
        }
    }

    private static string Top1AndKept(IEnumerable<Outcome> outcomes)
    {
        double[] absent =
        [
            .. outcomes.Where(outcome => !outcome.Trial.IsPresent).Select(outcome => outcome.Confidence).Order(),
        ];
        double threshold = absent[absent.Length * 98 / 100];
        Outcome[] present = [.. outcomes.Where(outcome => outcome.Trial.IsPresent)];
        return Cell(present, outcome => outcome.IsRight)
            + " | "
            + Cell(present, outcome => outcome.IsRight && outcome.Confidence > threshold);
    }

    private static (double, double)[] Reliability(IEnumerable<Outcome> outcomes) =>
        [
            .. outcomes
                .GroupBy(outcome => Array.FindLastIndex(BinEdges, edge => outcome.Confidence >= edge))
                .OrderBy(bin => bin.Key)
                .Select(bin =>
                    (
                        100 * bin.Average(outcome => outcome.Confidence),
                        Measures.Percent(bin, outcome => outcome.IsRight)
                    )
                ),
        ];

    private static (double, double)[] TradeOff(IEnumerable<Outcome> outcomes)
    {
        ILookup<bool, Outcome> byPresence = outcomes.ToLookup(outcome => outcome.Trial.IsPresent);
        (double, double) At(double threshold) =>
            (
                Measures.Percent(byPresence[false], outcome => outcome.Confidence >= threshold),
                Measures.Percent(byPresence[true], outcome => !outcome.IsRight || outcome.Confidence < threshold)
            );
        return [.. Enumerable.Range(-30, 71).Select(step => At(1 / (1 + Math.Exp(-step / 5.0))))];
    }

    private static string Input(Outcome outcome) => outcome.Trial.IsSpoken ? "spoken" : "typed";

    private static string Cell(Outcome[] outcomes, Func<Outcome, bool> holds) =>
        outcomes.Length == 0 ? "-" : $"{Measures.Percent(outcomes, holds):F1}";
}
