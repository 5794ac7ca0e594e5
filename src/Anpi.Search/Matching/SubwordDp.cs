using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>Continuous DP over subword units with asymmetric slopes (Iwata et al. 2007, equation 4 and figure 4).</summary>
internal static class SubwordDp
{
    /// <returns>The mean local distance along the best path; infinite when the text is less than half the keyword's length.</returns>
    public static double Distance(
        ReadOnlySpan<Subword> keyword,
        ReadOnlySpan<Subword> text,
        Func<Subword, Subword, double> distance
    )
    {
        // Two columns before the text, so that a path may start anywhere: the row before the keyword is all zero.
        int width = text.Length + 2;
        double[] older = new double[width];
        double[] old = new double[width];
        double[] row = new double[width];
        double[] localAbove = new double[width];
        double[] local = new double[width];
        Array.Fill(older, double.PositiveInfinity);
        foreach (Subword unit in keyword)
        {
            row[0] = double.PositiveInfinity;
            row[1] = double.PositiveInfinity;
            local[1] = double.PositiveInfinity;
            for (int t = 2; t < width; t++)
            {
                double here = distance(unit, text[t - 2]);
                local[t] = here;
                double oneToOne = old[t - 1] + 3 * here;
                double twoOfKeyword = older[t - 1] + 3 * localAbove[t] + 3 * here;
                double twoOfText = old[t - 2] + 2 * local[t - 1] + here;
                row[t] = Math.Min(oneToOne, Math.Min(twoOfKeyword, twoOfText));
            }

            // The rows move up, and the oldest is used again.
            (older, old, row) = (old, row, older);
            (localAbove, local) = (local, localAbove);
        }

        return old.Min() / (3 * keyword.Length);
    }
}
