namespace Anpi.Recognition;

/// <summary>A linear-chain conditional random field (Yamamoto et al., equations 1 to 3). A position has named features, each with a value.</summary>
/// <param name="Weights">For each feature, a weight for each label.</param>
/// <param name="Transitions">[from, to]</param>
public sealed record Crf(Dictionary<string, double[]> Weights, double[][] Transitions)
{
    /// <summary>Forward and backward over one sequence.</summary>
    public Labelling Label(IReadOnlyList<(string Name, double Value)[]> positions) =>
        new(Transitions, [.. positions.Select(ScoresOf)]);

    /// <summary>One position's score for each label. A feature that was not fitted adds nothing.</summary>
    public double[] ScoresOf((string Name, double Value)[] features)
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
    }
}
