namespace Anpi.Recognition;

/// <summary>The probabilities of a sequence's labels, by the forward-backward algorithm with scaling.</summary>
public sealed class Labelling
{
    // The exponentials of the scores, by [from, to] and by [position, label].
    private readonly double[][] _transitions;
    private readonly double[][] _emissions;

    // [position, label] Both are divided by the scales, which make each position's forward values sum to 1.
    private readonly double[][] _forward;
    private readonly double[][] _backward;
    private readonly double[] _scales;

    public Labelling(double[][] transitions, double[][] scores)
    {
        _transitions = [.. transitions.Select(row => Array.ConvertAll(row, Math.Exp))];
        _emissions = [.. scores.Select(RelativeToBest)];
        _forward = new double[scores.Length][];
        _backward = new double[scores.Length][];
        _scales = new double[scores.Length];
        RunForward();
        RunBackward();
        Posteriors = [.. _forward.Zip(_backward, Products)];
    }

    /// <summary>[position, label]</summary>
    public double[][] Posteriors { get; }

    private int LabelCount => _transitions.Length;

    /// <summary>The probability that a position and the one before it have these labels.</summary>
    public double Pair(int at, int from, int to) => _forward[at - 1][from] * Onward(at, from, to);

    /// <summary>The probability that the whole sequence has these labels.</summary>
    public double Of(int[] labels)
    {
        double probability = 1;
        for (int at = 0; at < labels.Length; at++)
        {
            double transition = at == 0 ? 1 : _transitions[labels[at - 1]][labels[at]];
            probability *= _emissions[at][labels[at]] * transition / _scales[at];
        }

        return probability;
    }

    private static double[] RelativeToBest(double[] scores)
    {
        double best = scores.Max();
        return Array.ConvertAll(scores, score => Math.Exp(score - best));
    }

    private static double[] Products(double[] left, double[] right) => [.. left.Zip(right, (a, b) => a * b)];

    private void RunForward()
    {
        for (int at = 0; at < _forward.Length; at++)
        {
            double[] unscaled = new double[LabelCount];
            for (int to = 0; to < LabelCount; to++)
            {
                unscaled[to] = _emissions[at][to] * Arriving(at, to);
            }

            double scale = unscaled.Sum();
            _scales[at] = scale;
            _forward[at] = Array.ConvertAll(unscaled, share => share / scale);
        }
    }

    private void RunBackward()
    {
        for (int at = _backward.Length - 1; at >= 0; at--)
        {
            _backward[at] = new double[LabelCount];
            for (int from = 0; from < LabelCount; from++)
            {
                _backward[at][from] = Leaving(at, from);
            }
        }
    }

    private double Arriving(int at, int to) =>
        at == 0 ? 1 : Enumerable.Range(0, LabelCount).Sum(from => _forward[at - 1][from] * _transitions[from][to]);

    private double Leaving(int at, int from) =>
        at == _backward.Length - 1 ? 1 : Enumerable.Range(0, LabelCount).Sum(to => Onward(at + 1, from, to));

    private double Onward(int at, int from, int to) =>
        _transitions[from][to] * _emissions[at][to] * _backward[at][to] / _scales[at];
}
