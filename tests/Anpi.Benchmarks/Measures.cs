namespace Anpi.Benchmarks;

internal static class Measures
{
    public static int EditDistance<T>(T[] a, T[] b)
        where T : IEquatable<T>
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (T item in a)
        {
            for (int j = 1, diagonal = row[0]++; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(diagonal + (item.Equals(b[j - 1]) ? 0 : 1), Math.Min(row[j], row[j - 1]) + 1)
                );
            }
        }

        return row[^1];
    }

    public static double Percentile(IEnumerable<double> values, int percent) =>
        values.Order().ToArray() is var sorted ? sorted[Math.Min(sorted.Length - 1, sorted.Length * percent / 100)] : 0;

    public static double Percent<T>(IEnumerable<T> items, Func<T, bool> holds) =>
        items.Average(item => holds(item) ? 100.0 : 0);
}
