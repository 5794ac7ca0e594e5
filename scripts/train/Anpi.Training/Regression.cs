using MathNet.Numerics.LinearAlgebra;

namespace Anpi.Training;

/// <summary>Logistic regression by Newton's method, from zero and with a light ridge, so the same rows always give the same weights.</summary>
internal static class Regression
{
    private const int Rounds = 12;

    public static double Probability(double[] weights, double[] terms) =>
        1 / (1 + Math.Exp(-terms.Zip(weights, (a, b) => a * b).Sum()));

    public static double[] Fit((double[] Terms, bool IsTrue)[] rows, double ridge = 0.5)
    {
        int count = rows[0].Terms.Length;
        Vector<double> weights = Vector<double>.Build.Dense(count);
        for (int round = 0; round < Rounds; round++)
        {
            double[] now = weights.ToArray();
            double[] gradient = (weights * ridge).ToArray();
            double[,] curvature = Matrix<double>.Build.DenseDiagonal(count, ridge).ToArray();
            foreach ((double[] terms, bool isTrue) in rows)
            {
                double probability = Probability(now, terms);
                for (int a = 0; a < count; a++)
                {
                    gradient[a] += (probability - (isTrue ? 1 : 0)) * terms[a];
                    for (int b = 0; b < count; b++)
                    {
                        curvature[a, b] += probability * (1 - probability) * terms[a] * terms[b];
                    }
                }
            }

            weights -= Matrix<double>
                .Build.DenseOfArray(curvature)
                .Cholesky()
                .Solve(Vector<double>.Build.Dense(gradient));
        }

        return [.. weights.Select(weight => Math.Round(weight, 3) + 0.0)];
    }
}
