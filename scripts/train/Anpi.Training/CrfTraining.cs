using Anpi.Recognition;
using Example = ((string Name, double Value)[][] Features, int[] Labels);

namespace Anpi.Training;

/// <summary>How a CRF is fitted. The defaults are for requests.</summary>
/// <param name="LeastExamples">A feature is fitted when this many examples have it.</param>
/// <param name="CountTransitions">Set the transitions by how often each occurs, so that one that never does is ruled out. Fitted beside a hundred features a position, they stay too weak for that.</param>
internal sealed record CrfSchedule(
    int Epochs = 8,
    double Rate = 0.12,
    int LeastExamples = 4,
    bool CountTransitions = false
);

/// <summary>Maximum likelihood by AdaGrad, with a little shrinking at every step.</summary>
internal sealed class CrfTraining
{
    private const double Shrinking = 0.002;

    // A feature is kept when one of its weights is this large.
    private const double LeastWeight = 0.02;

    private readonly int _labels;
    private readonly CrfSchedule _schedule;
    private readonly Crf _crf;

    // For each array of weights, the sums of their squared gradients.
    private readonly Dictionary<double[], double[]> _squares;

    private CrfTraining(IEnumerable<string> features, int labels, CrfSchedule schedule)
    {
        _labels = labels;
        _schedule = schedule;
        Dictionary<string, double[]> weights = features.ToDictionary(name => name, _ => new double[labels]);
        double[][] transitions = [.. Enumerable.Range(0, labels).Select(_ => new double[labels])];
        _crf = new Crf(weights, transitions);
        _squares = weights.Values.Concat(transitions).ToDictionary(row => row, _ => new double[labels]);
    }

    public static Crf Fit(IReadOnlyList<Example> examples, int labels, CrfSchedule? schedule = null)
    {
        schedule ??= new CrfSchedule();
        var training = new CrfTraining(CommonFeatures(examples, schedule.LeastExamples), labels, schedule);
        if (schedule.CountTransitions)
        {
            training.CountTransitions(examples);
        }

        var random = new Random(1);
        int[] order = [.. Enumerable.Range(0, examples.Count)];
        for (int epoch = 0; epoch < schedule.Epochs; epoch++)
        {
            random.Shuffle(order);
            foreach (int n in order)
            {
                training.Learn(examples[n]);
            }
        }

        return training.Pruned();
    }

    private static IEnumerable<string> CommonFeatures(IReadOnlyList<Example> examples, int leastExamples)
    {
        static IEnumerable<string> NamesIn(Example example) =>
            example.Features.SelectMany(position => position).Select(feature => feature.Name).Distinct();

        return examples
            .SelectMany(NamesIn)
            .CountBy(name => name)
            .Where(feature => feature.Value >= leastExamples)
            .Select(feature => feature.Key);
    }

    /// <summary>Adding zero turns a negative zero into a plain one.</summary>
    private static double[] Rounded(double[] weights) =>
        Array.ConvertAll(weights, weight => Math.Round(weight, 2) + 0.0);

    private void CountTransitions(IReadOnlyList<Example> examples)
    {
        const double Unseen = 1e-9;
        ILookup<int, int> following = examples
            .SelectMany(example => example.Labels.Zip(example.Labels.Skip(1)))
            .ToLookup(pair => pair.First, pair => pair.Second);
        for (int from = 0; from < _labels; from++)
        {
            for (int to = 0; to < _labels; to++)
            {
                _crf.Transitions[from][to] = Math.Log(Unseen + following[from].Average(next => next == to ? 1 : 0));
            }
        }
    }

    private void Learn(Example example)
    {
        int[] truth = example.Labels;
        Labelling labelling = _crf.Label(example.Features);
        for (int at = 0; at < truth.Length; at++)
        {
            for (int label = 0; label < _labels; label++)
            {
                int observed = truth[at] == label ? 1 : 0;
                StepFeatures(example.Features[at], label, observed - labelling.Posteriors[at][label]);
                if (at > 0 && !_schedule.CountTransitions)
                {
                    StepTransitions(labelling, truth, at, label);
                }
            }
        }
    }

    private void StepFeatures((string Name, double Value)[] features, int label, double error)
    {
        foreach ((string name, double value) in features)
        {
            if (value != 0 && _crf.Weights.TryGetValue(name, out double[]? weights))
            {
                Step(weights, label, value * error);
            }
        }
    }

    private void StepTransitions(Labelling labelling, int[] truth, int at, int to)
    {
        for (int from = 0; from < _labels; from++)
        {
            int observed = truth[at - 1] == from && truth[at] == to ? 1 : 0;
            Step(_crf.Transitions[from], to, observed - labelling.Pair(at, from, to));
        }
    }

    private void Step(double[] weights, int label, double gradient)
    {
        double[] squares = _squares[weights];
        gradient -= Shrinking * weights[label];
        squares[label] += gradient * gradient;
        weights[label] += _schedule.Rate * gradient / Math.Sqrt(0.1 + squares[label]);
    }

    private Crf Pruned()
    {
        Dictionary<string, double[]> kept = _crf
            .Weights.Where(feature => feature.Value.Max(Math.Abs) >= LeastWeight)
            .OrderBy(feature => feature.Key, StringComparer.Ordinal)
            .ToDictionary(feature => feature.Key, feature => Rounded(feature.Value));
        return new Crf(kept, Array.ConvertAll(_crf.Transitions, Rounded));
    }
}
