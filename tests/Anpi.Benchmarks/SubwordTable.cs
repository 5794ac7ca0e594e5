using Anpi.Audio;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>
/// Table 4 of Iwata et al. on a suite: the maximum F over the ranks at which every query's list is cut (equation 5).
/// Messages are cut at their true boundaries, and all units come from the one recogniser's best phones.
/// </summary>
internal static class SubwordTable
{
    public static void Run(string suite)
    {
        using var model = new AcousticModel();
        var judge = new Judge(Calibration.Default);
        (Said[] said, Asked[] asked) = Suite.Read(suite, "queries.tsv");
        Dictionary<string, PhoneSlot[]> heard = said.Select(message => message.File)
            .Distinct()
            .AsParallel()
            .ToDictionary(
                file => file,
                file => Recogniser.Recognise(model, Sound.Join(AudioFile.Read(Path.Combine(suite, "archive", file))))
            );
        PhoneSlot[][] messages = [.. said.Select(message => heard[message.File].Where(message.Holds).ToArray())];
        Console.WriteLine(
            "| Query | Distance | Monophone | Triphone | Demi-phone | SPS | Posteriors |\n|---|---|---|---|---|---|---|"
        );
        foreach (
            IGrouping<string, Asked> kind in asked
                .Where(query => query.Kind is "typed" or "spoken" && query.Answers.Length > 0)
                .GroupBy(query => query.Kind)
        )
        {
            (Question Question, int Answer)[] queries =
            [
                .. kind.Select(query =>
                    (
                        query.Text is { } text ? Question.Typed(text) : Asked.Bare(model, query.Path),
                        Array.IndexOf(said, query.Answers[0])
                    )
                ),
            ];
            double Score(Func<Question, double[]> costs) =>
                MaxF([
                    .. queries
                        .AsParallel()
                        .Select(query =>
                            query.Question.Readings.Length == 0
                                ? (messages.Length, 1)
                                : Rank(costs(query.Question), query.Answer)
                        ),
                ]);
            double posteriors = Score(question =>
                judge.Matchers(question)[0] is var matcher
                    ? [.. messages.Select(message => -matcher.Align(message)?.Score ?? 1e9)]
                    : []
            );
            foreach (
                (string name, Func<Subword, Subword, double> distance) in new (string, Func<Subword, Subword, double>)[]
                {
                    ("edit", (a, b) => a == b ? 0 : 1),
                    ("acoustic", AcousticDistance.Default.Between),
                }
            )
            {
                IEnumerable<double> scores = Enum.GetValues<SubwordKind>()
                    .Select(units =>
                    {
                        Subword[][] texts =
                        [
                            .. messages.Select(message => Subwords.Of(PhoneSlot.BestPhones(message), units)),
                        ];
                        return Score(question =>
                            Subwords.Of(PhoneSlot.BestPhones(question.Readings[0].Slots), units) is var keyword
                                ? [.. texts.Select(text => SubwordDp.Distance(keyword, text, distance))]
                                : []
                        );
                    });
                Console.WriteLine(
                    $"| {kind.Key} | {name} | {string.Join(" | ", scores.Select(score => $"{score:F1}"))} | {(name == "edit" ? "" : $"{posteriors:F1}")} |"
                );
            }
        }
    }

    private static (int Better, int Tied) Rank(double[] costs, int answer) =>
        (costs.Count(cost => cost < costs[answer]), costs.Count(cost => cost == costs[answer]));

    /// <summary>Tied messages share their places evenly.</summary>
    private static double MaxF((int Better, int Tied)[] ranks) =>
        Enumerable
            .Range(1, 10)
            .Max(cut =>
            {
                double recall = ranks.Average(rank => Math.Clamp((double)(cut - rank.Better) / rank.Tied, 0, 1));
                return 200 * recall / (cut + 1);
            });
}
