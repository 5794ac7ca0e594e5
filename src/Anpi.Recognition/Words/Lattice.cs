using System.Runtime.InteropServices;

namespace Anpi.Recognition;

/// <summary>The word ends that a decoding kept. Nodes are added in order of time, and arcs in the order of their ends.</summary>
internal sealed class Lattice
{
    public const int SentenceEnd = int.MinValue;

    private const double LeastPosterior = 1e-3;

    public List<Node> Nodes { get; } = [];

    public List<Arc> Arcs { get; } = [];

    /// <summary>The best path to a node. A word's confidence sums the posteriors of its arcs that cover its middle (Wessel et al. 2001).</summary>
    /// <param name="sameWord">Arcs whose words give the same value count together.</param>
    public List<(Arc Arc, float Confidence)> Best(int end, Func<int, string> sameWord)
    {
        List<LikelyArc> likely = LikelyArcs(end);
        List<(Arc, float)> path = [];
        int node = end;
        while (node > 0)
        {
            Arc best = Arcs[Nodes[node].BestArc];
            path.Add((best, Confidence(best, likely, sameWord)));
            node = best.From;
        }

        path.Reverse();
        return path;
    }

    /// <summary>The arcs whose posteriors are worth counting, by the forward-backward algorithm.</summary>
    private List<LikelyArc> LikelyArcs(int end)
    {
        Span<Arc> arcs = CollectionsMarshal.AsSpan(Arcs);
        double[] forward = new double[Nodes.Count];
        forward[0] = 1;
        foreach (Arc arc in arcs)
        {
            forward[arc.To] += forward[arc.From] * Odds(arc);
        }

        double[] backward = new double[Nodes.Count];
        backward[end] = 1;
        List<LikelyArc> likely = [];
        for (int n = arcs.Length - 1; n >= 0; n--)
        {
            Arc arc = arcs[n];
            double onward = backward[arc.To] == 0 ? 0 : Odds(arc) * backward[arc.To];
            backward[arc.From] += onward;
            double posterior = forward[arc.From] * onward / forward[end];
            if (posterior > LeastPosterior)
            {
                likely.Add(new LikelyArc(arc, posterior));
            }
        }

        return likely;
    }

    /// <summary>Every score is taken relative to its node's best, so that nothing underflows.</summary>
    private double Odds(in Arc arc) => Math.Exp(Nodes[arc.From].Score + arc.Score - Nodes[arc.To].Score);

    private float Confidence(Arc best, List<LikelyArc> likely, Func<int, string> sameWord)
    {
        double middle = (Nodes[best.From].Slot + Nodes[best.To].Slot) / 2.0;
        string word = sameWord(best.Word);
        double sum = 0;
        foreach ((Arc arc, double posterior) in likely)
        {
            bool coversMiddle = Nodes[arc.From].Slot <= middle && middle <= Nodes[arc.To].Slot;
            if (coversMiddle && sameWord(arc.Word) == word)
            {
                sum += posterior;
            }
        }

        return (float)Math.Min(1, sum);
    }

    /// <param name="Slot">How many slots lie before it.</param>
    /// <param name="LastPhone">Of the best word into it.</param>
    public readonly record struct Node(History History, int Slot, float Score, int BestArc, int LastPhone);

    /// <param name="Word">In the long-term lexicon, or the complement of one in the manuscripts'.</param>
    public readonly record struct Arc(int From, int To, int Word, float Score);

    private readonly record struct LikelyArc(Arc Arc, double Posterior);
}
