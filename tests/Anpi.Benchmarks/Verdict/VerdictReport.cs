using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>The tables and plots of <c>docs/accuracy.md</c>.</summary>
internal static class VerdictReport
{
    public static void Print(Outcome[] outcomes, string docs)
    {
        int largest = outcomes.Max(outcome => outcome.Size);
        Table(
            "Suite",
            outcomes
                .Where(outcome => outcome.Size == 0)
                .GroupBy(outcome => $"{outcome.Trial.Suite[..^1]}, {Kind(outcome)}")
        );
        Table(
            "Archive",
            outcomes
                .Where(outcome => outcome.Trial.Suite.StartsWith("names", StringComparison.Ordinal))
                .OrderBy(Kind)
                .GroupBy(outcome =>
                    $"{Kind(outcome)}, +{outcome.Trial.Hours[outcome.Size] - outcome.Trial.Hours[0]:F0} h"
                )
        );

        double[] edges = [0, 0.03, 0.1, 0.25, 0.45, 0.65, 0.8, 0.9, 0.97, 1.01];
        Plot.Write(
            Path.Combine(docs, "reliability.svg"),
            "Confidence of the first hit, %",
            "Right, %",
            100,
            100,
            [
                ("ideal", [(0, 0), (100, 100)]),
                .. outcomes
                    .GroupBy(Kind)
                    .Select(kind =>
                        (
                            kind.Key,
                            kind.GroupBy(outcome => Array.FindLastIndex(edges, edge => outcome.Confidence >= edge))
                                .OrderBy(bin => bin.Key)
                                .Select(bin =>
                                    (
                                        100 * bin.Average(outcome => outcome.Confidence),
                                        Share(bin, outcome => outcome.Right)
                                    )
                                )
                                .ToArray()
                        )
                    ),
            ]
        );
        Plot.Write(
            Path.Combine(docs, "trade-off.svg"),
            "Absent names over the threshold, %",
            "Broadcast names not first and over it, %",
            20,
            100,
            [
                .. outcomes
                    .Where(outcome => outcome.Size == 0 || outcome.Size == largest)
                    .GroupBy(outcome => $"{Kind(outcome)}, {(outcome.Size == 0 ? "suite alone" : "with background")}")
                    .Select(group =>
                        (
                            group.Key,
                            Enumerable
                                .Range(-30, 71)
                                .Select(step => 1 / (1 + Math.Exp(-step / 5.0)))
                                .Select(threshold =>
                                    (
                                        Share(group.Where(outcome => !outcome.Present), outcome =>
                                            outcome.Confidence >= threshold
                                        ),
                                        Share(group.Where(outcome => outcome.Present), outcome =>
                                            !outcome.Right || outcome.Confidence < threshold
                                        )
                                    )
                                )
                                .ToArray()
                        )
                    ),
            ]
        );
    }

    public static void Table(string title, IEnumerable<IGrouping<string, Outcome>> groups)
    {
        Console.WriteLine(
            $"\n| {title} | Present | top1 | found | wrong | missed | Absent | false | quiet |\n|---|---|---|---|---|---|---|---|---|"
        );
        foreach (IGrouping<string, Outcome> group in groups)
        {
            Outcome[] present = [.. group.Where(outcome => outcome.Present)],
                absent = [.. group.Where(outcome => !outcome.Present)];
            Console.WriteLine(
                $"| {group.Key} | {present.Length} | {Share(present, o => o.Right):F1} | {Share(present, o => o.Right && o.Verdict == Verdict.Found):F1} "
                    + $"| {Share(present, o => !o.Right && o.Verdict == Verdict.Found):F1} | {Share(present, o => o.Verdict == Verdict.None):F1} "
                    + $"| {absent.Length} | {Share(absent, o => o.Verdict == Verdict.Found):F1} | {Share(absent, o => o.Verdict == Verdict.None):F1} |"
            );
        }
    }

    /// <summary>Over every suite and size. "Kept" is first, and above the threshold that lets 2% of absent names through.</summary>
    public static void Ablations(IEnumerable<(string Name, Outcome[] Outcomes)> variants)
    {
        Console.WriteLine("\n| Variant | Typed top1 | Typed kept | Spoken top1 | Spoken kept |\n|---|---|---|---|---|");
        foreach ((string name, Outcome[] outcomes) in variants)
        {
            Console.WriteLine(
                $"| {name} | "
                    + string.Concat(
                            outcomes
                                .GroupBy(Kind)
                                .OrderByDescending(kind => kind.Key)
                                .Select(kind =>
                                {
                                    double[] absent =
                                    [
                                        .. kind.Where(outcome => !outcome.Present)
                                            .Select(outcome => outcome.Confidence)
                                            .Order(),
                                    ];
                                    Outcome[] present = [.. kind.Where(outcome => outcome.Present)];
                                    return $"{Share(present, o => o.Right):F1} | {Share(present, o => o.Right && o.Confidence > absent[absent.Length * 98 / 100]):F1} | ";
                                })
                        )
                        .TrimEnd()
            );
        }
    }

    private static string Kind(Outcome outcome) => outcome.Trial.Kind;

    private static double Share(IEnumerable<Outcome> outcomes, Func<Outcome, bool> holds) =>
        outcomes.Average(outcome => holds(outcome) ? 100.0 : 0);
}
