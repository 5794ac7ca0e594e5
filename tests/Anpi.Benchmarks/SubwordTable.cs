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
        IEnumerable<Asked> answerable = asked.Where(query =>
            query.Kind is "typed" or "spoken" && query.Answers.Length > 0
        );
        foreach (IGrouping<string, Asked> kind in answerable.GroupBy(query => query.Kind))
        {
            Question QuestionOf(Asked query) =>
                query.Text is { } text ? Question.Typed(text) : Asked.Bare(model, query.Path);
            Query[] queries =
            [
                .. kind.Select(query => new Query(QuestionOf(query), Array.IndexOf(said, query.Answers[0]))),
            ];
            double posteriors = Score(queries, messages.Length, question => PosteriorCosts(judge, question, messages));
            string byEdits = UnitCells(queries, messages, (a, b) => a == b ? 0 : 1);
            Console.WriteLine($"| {kind.Key} | edit | {byEdits} |  |");
            string bySound = UnitCells(queries, messages, AcousticDistance.Default.Between);
            Console.WriteLine($"| {kind.Key} | acoustic | {bySound} | {posteriors:F1} |");
        }
    }

    private static double[] PosteriorCosts(Judge judge, Question question, PhoneSlot[][] messages)
    {
        PosteriorMatcher matcher = judge.Matchers(question)[0];
        return [.. messages.Select(message => -matcher.Align(message)?.Score ?? 1e9)];
    }

    /// <summary>The score of the continuous DP with each kind of unit.</summary>
    private static string UnitCells(Query[] queries, PhoneSlot[][] messages, Func<Subword, Subword, double> distance)
    {
        List<string> cells = [];
        foreach (SubwordKind units in Enum.GetValues<SubwordKind>())
        {
            Subword[][] texts = [.. messages.Select(message => Subwords.Of(PhoneSlot.BestPhones(message), units))];
            double[] Costs(Question question)
            {
                Subword[] keyword = Subwords.Of(PhoneSlot.BestPhones(question.Readings[0].Slots), units);
                return [.. texts.Select(text => SubwordDp.Distance(keyword, text, distance))];
            }

            cells.Add($"{Score(queries, messages.Length, Costs):F1}");
        }

        return string.Join(" | ", cells);
    }

    /// <summary>A question in which nothing was heard ranks its answer behind every message.</summary>
    private static double Score(Query[] queries, int messages, Func<Question, double[]> costs)
    {
        (int, int) RankOf(Query query) =>
            query.Question.Readings.Length == 0 ? (messages, 1) : Rank(costs(query.Question), query.Answer);
        return MaxF([.. queries.AsParallel().Select(RankOf)]);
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

    /// <param name="Answer">The number of the right message.</param>
    private sealed record Query(Question Question, int Answer);
}
