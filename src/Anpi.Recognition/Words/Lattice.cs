using System.Runtime.InteropServices;

namespace Anpi.Recognition;

/// <summary>The word ends that a decoding kept. Nodes are added in order of time, and arcs in the order of their ends.</summary>
internal sealed class Lattice
{
    public const int SentenceEnd = int.MinValue;

    public List<Node> Nodes { get; } = [];

    public List<Arc> Arcs { get; } = [];

    /// <summary>The best path to a node. A word's confidence sums the posteriors of its arcs that cover its middle (Wessel et al. 2001).</summary>
    /// <param name="sameWord">Arcs whose words give the same value count together.</param>
    public List<(Arc Arc, float Confidence)> Best(int end, Func<int, string> sameWord)
    {
        double[] before = new double[Nodes.Count],
            after = new double[Nodes.Count];
        (before[0], after[end]) = (1, 1);
        // Every score is taken relative to its node's best, so that nothing underflows.
        double Odds(in Arc arc) => Math.Exp(Nodes[arc.From].Score + arc.Score - Nodes[arc.To].Score);
        Span<Arc> arcs = CollectionsMarshal.AsSpan(Arcs);
        foreach (Arc arc in arcs)
        {
            before[arc.To] += before[arc.From] * Odds(arc);
        }

        List<(Arc Arc, double Posterior)> likely = [];
        for (int n = arcs.Length - 1; n >= 0; n--)
        {
            double onward = after[arcs[n].To] == 0 ? 0 : Odds(arcs[n]) * after[arcs[n].To],
                posterior = before[arcs[n].From] * onward / before[end];
            after[arcs[n].From] += onward;
            if (posterior > 1e-3)
            {
                likely.Add((arcs[n], posterior));
            }
        }

        List<(Arc, float)> path = [];
        for (int node = end; node > 0; node = Arcs[Nodes[node].BestArc].From)
        {
            Arc best = Arcs[Nodes[node].BestArc];
            (double middle, string word) = ((Nodes[best.From].Slot + Nodes[node].Slot) / 2.0, sameWord(best.Word));
            path.Add(
                (
                    best,
                    (float)
                        Math.Min(
                            1,
                            likely
                                .Where(rival =>
                                    Nodes[rival.Arc.From].Slot <= middle
                                    && middle <= Nodes[rival.Arc.To].Slot
                                    && sameWord(rival.Arc.Word) == word
                                )
                                .Sum(rival => rival.Posterior)
                        )
                )
            );
        }

        path.Reverse();
        return path;
    }

    /// <param name="Slot">How many slots lie before it.</param>
    /// <param name="LastPhone">Of the best word into it.</param>
    public readonly record struct Node(History History, int Slot, float Score, int BestArc, int LastPhone);

    /// <param name="Word">In the long-term lexicon, or the complement of one in the manuscripts'.</param>
    public readonly record struct Arc(int From, int To, int Word, float Score);
}
