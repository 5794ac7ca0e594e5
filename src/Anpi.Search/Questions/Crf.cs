namespace Anpi.Search;

/// <summary>A linear-chain conditional random field (Yamamoto et al., equations 1 to 3). A position has named features, each with a value.</summary>
/// <param name="Weights">For each feature, a weight for each label.</param>
/// <param name="Transitions">[from, to]</param>
public sealed record Crf(Dictionary<string, double[]> Weights, double[][] Transitions)
{
    /// <summary>Forward and backward over one sequence.</summary>
    public Labelling Label(IReadOnlyList<(string Name, double Value)[]> positions) =>
        new(
            Transitions,
            [
                .. positions.Select(features =>
                {
                    double[] scores = new double[Transitions.Length];
                    foreach ((string name, double value) in features)
                    {
                        double[] weights = Weights.GetValueOrDefault(name, []);
                        for (int label = 0; label < weights.Length; label++)
                        {
                            scores[label] += value * weights[label];
                        }
                    }

                    return scores;
                }),
            ]
        );
}

/// <summary>The probabilities of a sequence's labels.</summary>
public sealed class Labelling
{
    private readonly double[][] _moves,
        _fits,
        _before,
        _after;
    private readonly double[] _scales;

    public Labelling(double[][] transitions, double[][] scores)
    {
        int labels = transitions.Length,
            length = scores.Length;
        _moves = [.. transitions.Select(row => Array.ConvertAll(row, Math.Exp))];
        _fits =
        [
            .. scores.Select(row =>
                row.Max() is var most ? Array.ConvertAll(row, score => Math.Exp(score - most)) : []
            ),
        ];
        (_before, _after, _scales) = (new double[length][], new double[length][], new double[length]);
        for (int at = 0; at < length; at++)
        {
            _before[at] =
            [
                .. _fits[at]
                    .Select(
                        (fit, to) =>
                            fit
                            * (at == 0 ? 1 : _before[at - 1].Select((share, from) => share * _moves[from][to]).Sum())
                    ),
            ];
            _scales[at] = _before[at].Sum();
            _before[at] = Array.ConvertAll(_before[at], share => share / _scales[at]);
        }

        for (int at = length - 1; at >= 0; at--)
        {
            _after[at] =
            [
                .. Enumerable
                    .Range(0, labels)
                    .Select(from =>
                        at == length - 1 ? 1 : Enumerable.Range(0, labels).Sum(to => Onward(at + 1, from, to))
                    ),
            ];
        }

        Posteriors = [.. _before.Zip(_after, (before, after) => before.Zip(after, (a, b) => a * b).ToArray())];
    }

    /// <summary>[position, label]</summary>
    public double[][] Posteriors { get; }

    /// <summary>That a position and the one before it have these labels.</summary>
    public double Pair(int at, int from, int to) => _before[at - 1][from] * Onward(at, from, to);

    /// <summary>That the whole sequence has these labels.</summary>
    public double Of(int[] labels) =>
        labels
            .Select((label, at) => _fits[at][label] * (at == 0 ? 1 : _moves[labels[at - 1]][label]) / _scales[at])
            .Aggregate(1.0, (a, b) => a * b);

    private double Onward(int at, int from, int to) => _moves[from][to] * _fits[at][to] * _after[at][to] / _scales[at];
}
