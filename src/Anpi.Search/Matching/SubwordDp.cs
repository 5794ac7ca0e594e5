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
        double[] older = new double[width],
            old = new double[width],
            row = new double[width],
            localAbove = new double[width],
            local = new double[width];
        Array.Fill(older, double.PositiveInfinity);
        foreach (Subword unit in keyword)
        {
            row[0] = row[1] = local[1] = double.PositiveInfinity;
            for (int t = 2; t < width; t++)
            {
                double here = local[t] = distance(unit, text[t - 2]);
                row[t] = Math.Min(
                    old[t - 1] + 3 * here,
                    Math.Min(older[t - 1] + 3 * localAbove[t] + 3 * here, old[t - 2] + 2 * local[t - 1] + here)
                );
            }

            (older, old, row, localAbove, local) = (old, row, older, local, localAbove);
        }

        return old.Min() / (3 * keyword.Length);
    }
}
