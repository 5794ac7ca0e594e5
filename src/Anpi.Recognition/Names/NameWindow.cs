using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>Steps in which a name may lie, with the weight of its beginning and of its ending at each boundary.</summary>
public sealed record NameWindow(Likelihoods Heard, double[] Scales, double[] Begins, double[] Ends)
{
    // The name may have been cut out of a request with a stray sound at an edge. That costs this much, and so much a step.
    private const double StrayEdge = 0.003;
    private const double StrayStep = 0.25;

    private int Count => Scales.Length;

    /// <summary>A question, all of which is the name.</summary>
    public static NameWindow Whole(Likelihoods heard)
    {
        double[] begins = new double[heard.Count + 1];
        double[] ends = new double[heard.Count + 1];
        double skipped = 1;
        for (int steps = 0; steps <= heard.Count; steps++)
        {
            double stray = steps == 0 ? 0 : StrayEdge * Math.Pow(StrayStep, steps);
            begins[steps] = skipped + stray;
            ends[heard.Count - steps] = steps == 0 ? 1 : stray;
            skipped *= steps < heard.Count ? heard.Skip(steps) : 0;
        }

        return new NameWindow(heard, [.. Enumerable.Repeat(1.0, heard.Count)], begins, ends);
    }

    /// <summary>The same window, for only those names that lie across one of its steps.</summary>
    public NameWindow Across(int middle) =>
        this with
        {
            Begins = [.. Begins.Select((weight, boundary) => boundary <= middle ? weight : 0)],
            Ends = [.. Ends.Select((weight, boundary) => boundary > middle ? weight : 0)],
        };

    /// <summary>
    /// For each name, the sum over all alignments. For a question that is the likelihood of its sound. For a message it is
    /// the likelihood with that name in the window, over the likelihood with any names and words at all.
    /// </summary>
    public double[] Score(IReadOnlyList<Pronunciation> names)
    {
        // In sorted order a name shares its first rows with the one before it.
        List<double[]> rows = [Begins];
        double[] scores = new double[names.Count];
        string last = "";
        foreach (
            int name in Enumerable.Range(0, names.Count).OrderBy(name => names[name].Symbols, StringComparer.Ordinal)
        )
        {
            string symbols = names[name].Symbols;
            for (int at = symbols.AsSpan().CommonPrefixLength(last); at < symbols.Length; at++)
            {
                if (rows.Count <= at + 1)
                {
                    rows.Add(new double[Count + 1]);
                }

                Extend(rows[at], symbols[at], rows[at + 1]);
            }

            for (int boundary = 0; boundary <= Count; boundary++)
            {
                scores[name] += rows[symbols.Length][boundary] * Ends[boundary];
            }

            last = symbols;
        }

        return scores;
    }

    [System.Runtime.CompilerServices.MethodImpl(
        System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization
    )]
    private void Extend(double[] before, int phone, double[] row)
    {
        row[0] = before[0] * Heard.Unheard(0)[phone];
        for (int at = 0; at < Count; at++)
        {
            double stepped = before[at] * Heard.Fits(at)[phone] + row[at] * Heard.Skip(at);
            row[at + 1] = stepped / Scales[at] + before[at + 1] * Heard.Unheard(at + 1)[phone];
        }
    }
}
