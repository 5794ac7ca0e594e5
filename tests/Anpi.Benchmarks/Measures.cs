namespace Anpi.Benchmarks;

internal static class Measures
{
    public static int EditDistance<T>(T[] a, T[] b)
        where T : IEquatable<T>
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (T item in a)
        {
            int diagonal = row[0];
            row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int substituting = diagonal + (item.Equals(b[j - 1]) ? 0 : 1);
                int skipping = Math.Min(row[j], row[j - 1]) + 1;
                diagonal = row[j];
                row[j] = Math.Min(substituting, skipping);
            }
        }

        return row[^1];
    }

    public static double Percentile(IEnumerable<double> values, int percent)
    {
        double[] sorted = [.. values.Order()];
        return sorted[Math.Min(sorted.Length - 1, sorted.Length * percent / 100)];
    }

    /// <summary>All that this process's read calls have returned, from the system's cache or not.</summary>
    public static double MegabytesRead() => long.Parse(File.ReadLines("/proc/self/io").First().Split(' ')[1]) / 1e6;

    public static double Percent<T>(IEnumerable<T> items, Func<T, bool> holds) =>
        items.Average(item => holds(item) ? 100.0 : 0);
}
