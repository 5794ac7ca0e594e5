using Anpi.Search;
using MathNet.Numerics.LinearAlgebra;

namespace Anpi.Training;

/// <summary>Fits a <see cref="Judgement"/> by the log loss of its confidences, at every archive size at once.</summary>
/// <param name="leftOut">Evidence that gets no weight.</param>
internal sealed class Fitting(Calibration calibration, Trial[] trials, int[] leftOut, PaperMethods? methods = null)
{
    private const double Ridge = 0.5;
    private const int RowsPerSearch = 4;

    /// <summary>Coordinate descent on the tolerances, with the regression fitted anew for each try.</summary>
    public Judgement FitAll(Judgement start)
    {
        double[] at = Numbers(start.Tolerance);
        double best = FitWeights(start).Loss;
        foreach (double step in new[] { 0.5, 0.2 })
        {
            for (int n = 0; n < at.Length; n++)
            {
                foreach (int direction in new[] { 1, -1 })
                {
                    double[] next;
                    while (
                        Math.Abs((next = [.. at])[n] += direction * step) < 7
                        && FitWeights(start with { Tolerance = Tolerance(next) }).Loss is double loss
                        && loss < best - 0.5
                    )
                    {
                        (at, best) = (next, loss);
                    }
                }
            }
        }

        return FitWeights(start with { Tolerance = Tolerance(at) }).Judgement;
    }

    public (Judgement Judgement, double Loss) FitWeights(Judgement judgement)
    {
        var judge = new Judge(calibration with { Typed = judgement, Spoken = judgement }, methods);
        (double[] Evidence, bool Right)[] rows =
        [
            .. trials.AsParallel().AsOrdered().SelectMany(trial => Rows(trial, judge)),
        ];
        Array.ForEach(rows, row => Array.ForEach(leftOut, n => row.Evidence[n] = 0));
        (double[] weights, double loss) = Regression(rows);
        return (judgement with { Weights = weights }, loss);
    }

    /// <summary>Logistic regression by Newton's method.</summary>
    public static (double[] Weights, double Loss) Regression((double[] Evidence, bool Right)[] rows)
    {
        int count = rows[0].Evidence.Length;
        Vector<double> weights = Vector<double>.Build.Dense(count);
        double loss = 0;
        for (int round = 0; round < 9; round++)
        {
            double[] gradient = (weights * Ridge).ToArray(),
                now = weights.ToArray();
            double[,] curvature = Matrix<double>.Build.DenseDiagonal(count, Ridge).ToArray();
            loss = 0;
            foreach ((double[] evidence, bool right) in rows)
            {
                double confidence = Logistic.Of(now, evidence);
                loss -= Math.Log(Math.Max(1e-9, right ? confidence : 1 - confidence));
                for (int a = 0; a < evidence.Length; a++)
                {
                    gradient[a] += (confidence - (right ? 1 : 0)) * evidence[a];
                    for (int b = 0; b < evidence.Length; b++)
                    {
                        curvature[a, b] += confidence * (1 - confidence) * evidence[a] * evidence[b];
                    }
                }
            }

            weights -= Matrix<double>
                .Build.DenseOfArray(curvature)
                .Cholesky()
                .Solve(Vector<double>.Build.Dense(gradient));
        }

        return ([.. weights.Select(weight => Math.Round(weight, 4))], loss);
    }

    /// <summary>The matches that a search would have at each size of archive.</summary>
    public static IEnumerable<(Match[] Matches, double Hours)> Searches(Trial trial, Judge judge)
    {
        PosteriorMatcher[] matchers = judge.Matchers(trial.Question);
        Match[] matches = [];
        for (int size = 0; size < trial.Hours.Length; size++)
        {
            matches =
            [
                .. matches,
                .. trial.Candidates[size].Select(message => Match.Best(message, matchers)).OfType<Match>(),
            ];
            yield return (matches, trial.Hours[size]);
        }
    }

    private static IEnumerable<(double[], bool)> Rows(Trial trial, Judge judge) =>
        from search in Searches(trial, judge)
        from match in search.Matches.OrderByDescending(match => match.Score).Take(RowsPerSearch)
        select (
            Evidence.Of(trial.Question, match, search.Matches.Max(other => other.Score), search.Hours, judge.Methods),
            trial.IsRight(match.Message, match.AtMs)
        );

    // Positive values are searched by their logarithm, and shares by their log odds.
    private static double[] Numbers(Tolerance t)
    {
        static double Odds(double share) => Math.Log(share / (1 - share));
        return
        [
            2 * Math.Log(t.QuestionTemperature),
            2 * Math.Log(t.MessageTemperature),
            Odds(t.Confusion),
            Math.Log(t.FeatureWeight),
            Math.Log(t.AcousticWeight),
            Odds(t.Deletion),
            Odds(t.Insertion),
            Math.Log(t.Weakness),
            Odds(t.Length),
            Odds(t.Rarity),
        ];
    }

    private static Tolerance Tolerance(double[] n)
    {
        static double Positive(double log) => Math.Round(Math.Exp(log), 3);
        static double Share(double odds) => Math.Round(1 / (1 + Math.Exp(-odds)), 4);
        return new(
            Positive(n[0] / 2),
            Positive(n[1] / 2),
            Share(n[2]),
            Positive(n[3]),
            Positive(n[4]),
            Share(n[5]),
            Share(n[6]),
            Positive(n[7]),
            Share(n[8]),
            Share(n[9])
        );
    }
}
