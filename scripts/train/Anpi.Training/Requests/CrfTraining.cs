using Anpi.Search;

namespace Anpi.Training;

/// <summary>Maximum likelihood by AdaGrad, with a little shrinking at every step.</summary>
internal static class CrfTraining
{
    private const int Epochs = 8,
        LeastCount = 4;
    private const double Rate = 0.12,
        Shrinking = 0.002;

    public static Crf Fit(IReadOnlyList<((string Name, double Value)[][] Features, int[] Labels)> examples, int labels)
    {
        double[][] Square() => [.. Enumerable.Range(0, labels).Select(_ => new double[labels])];
        var crf = new Crf(
            examples
                .SelectMany(example =>
                    example.Features.SelectMany(features => features).Select(feature => feature.Name).Distinct()
                )
                .CountBy(name => name)
                .Where(feature => feature.Value >= LeastCount)
                .ToDictionary(feature => feature.Key, _ => new double[labels]),
            Square()
        );
        Dictionary<double[], double[]> squares = crf
            .Weights.Values.Concat(crf.Transitions)
            .ToDictionary(weights => weights, _ => new double[labels]);
        void Step(double[] weights, int label, double gradient)
        {
            gradient -= Shrinking * weights[label];
            weights[label] += Rate * gradient / Math.Sqrt(0.1 + (squares[weights][label] += gradient * gradient));
        }

        (var random, int[] order) = (new Random(1), [.. Enumerable.Range(0, examples.Count)]);
        for (int epoch = 0; epoch < Epochs; epoch++)
        {
            random.Shuffle(order);
            foreach (((string Name, double Value)[][] features, int[] truth) in order.Select(n => examples[n]))
            {
                Labelling labelling = crf.Label(features);
                foreach (
                    (int at, int label) in from at in Enumerable.Range(0, truth.Length)
                    from label in Enumerable.Range(0, labels)
                    select (at, label)
                )
                {
                    foreach (
                        (string name, double value) in features[at]
                            .Where(feature => feature.Value != 0 && crf.Weights.ContainsKey(feature.Name))
                    )
                    {
                        Step(
                            crf.Weights[name],
                            label,
                            value * ((truth[at] == label ? 1 : 0) - labelling.Posteriors[at][label])
                        );
                    }

                    for (int from = 0; at > 0 && from < labels; from++)
                    {
                        Step(
                            crf.Transitions[from],
                            label,
                            (truth[at - 1] == from && truth[at] == label ? 1 : 0) - labelling.Pair(at, from, label)
                        );
                    }
                }
            }
        }

        static double[] Rounded(double[] weights) => Array.ConvertAll(weights, weight => Math.Round(weight, 2) + 0.0);
        return new Crf(
            crf.Weights.Where(feature => feature.Value.Max(Math.Abs) >= 0.02)
                .OrderBy(feature => feature.Key, StringComparer.Ordinal)
                .ToDictionary(feature => feature.Key, feature => Rounded(feature.Value)),
            Array.ConvertAll(crf.Transitions, Rounded)
        );
    }
}
