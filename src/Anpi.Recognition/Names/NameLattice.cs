using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>
/// Forward and backward over a message under the <see cref="NameModel"/>, within a beam, to give its <see cref="NameMarks"/>.
/// A node is a state of the model at a boundary between steps. Links are kept in the order in which they were made, which
/// is one in which no link leads back. For one thread.
/// </summary>
/// <param name="beam">A path with less than this share of the probability is dropped.</param>
public sealed class NameLattice(NameModel model, double beam = 2e-6)
{
    // So many phones in a row may go unheard.
    private const int MaxUnheard = 2;

    // The name that is asked for may end where no rival does. This much is put there, so that what follows stays in the beam.
    private const double EndInBeams = 20;
    private const double LeastMark = 1e-9;

    // A symbol is looked up only if it would stay in the beam with this probability, which few exceed.
    private const double LikelySymbol = 0.25;

    // The backward pass is run at the first pause after this many steps, or at twice as many, which bounds the memory.
    private const int BlockSteps = 50;

    [ThreadStatic]
    private static NameLattice? _forThread;

    [ThreadStatic]
    private static NameLattice? _quickForThread;

    private readonly List<Node> _nodes = [];
    private readonly List<Link> _links = [];
    private readonly List<Gate> _gates = [];
    private readonly List<double> _backward = [];
    private readonly int[] _nodeOfState = new int[model.StateCount];

    // The nodes from this one on are those that can still be added to.
    private int _layer;

    public static NameLattice ForThread => _forThread ??= new NameLattice(NameModel.Default);

    /// <summary>For marks that someone is waiting for. A beam ten times narrower still would drop real rivals.</summary>
    public static NameLattice QuickForThread => _quickForThread ??= new NameLattice(NameModel.Default, beam: 1e-4);

    private enum GateKind
    {
        Begin,
        Joint,
        End,
    }

    public NameMarks Mark(Likelihoods heard)
    {
        double[] Boundaries() => [.. Enumerable.Repeat(LeastMark, heard.Count + 1)];
        var marks = new NameMarks(
            new double[heard.Count],
            Boundaries(),
            new NamePoint(Boundaries(), Boundaries()),
            Boundaries()
        );
        double names = 0;
        Restart([new Node(NameModel.AfterPause, 1)]);
        int blockStart = 0;
        for (int step = 0; step < heard.Count; step++)
        {
            int first = Spread(heard, step);
            marks.Scales[step] = Hear(heard, step, first);
            if (step - blockStart >= (heard.IsPause(step) ? BlockSteps : 2 * BlockSteps) || step == heard.Count - 1)
            {
                names += Backward(marks);
                Restart(_nodes[_layer..]);
                blockStart = step + 1;
            }
        }

        return marks with
        {
            Names = names,
        };
    }

    private void Restart(List<Node> alive)
    {
        _nodes.Clear();
        _links.Clear();
        _gates.Clear();
        _nodes.AddRange(alive);
        _layer = 0;
    }

    /// <summary>Adds all that can happen at a boundary without a step: phones going unheard, and names beginning and ending.</summary>
    /// <returns>The first node of the boundary.</returns>
    private int Spread(Likelihoods heard, int boundary)
    {
        int first = _layer;
        for (int round = 0; ; round++)
        {
            int from = _layer;
            Exit(boundary, from, isFirstRound: round == 0);
            if (round == MaxUnheard)
            {
                return first;
            }

            _layer = _nodes.Count;
            Advance(from, _layer, heard.Unheard(boundary), beam);
        }
    }

    /// <summary>Leads a layer through the gates between speech, surname and given name. Either part of a name may be empty.</summary>
    private void Exit(int boundary, int from, bool isFirstRound)
    {
        int end = _nodes.Count;
        int joint = AddGate(GateKind.Joint, NameModel.GivenNameStart, boundary, isFirstRound);
        int after = AddGate(GateKind.End, NameModel.AfterName, boundary, isFirstRound);
        int begin = AddGate(GateKind.Begin, NameModel.SurnameStart, boundary, isFirstRound);
        for (int node = from; node < end; node++)
        {
            NameModel.Arc exit = model.Next(_nodes[node].State, NameModel.Exit);
            int gate = exit.To switch
            {
                NameModel.SurnameStart => begin,
                NameModel.GivenNameStart => joint,
                _ => after,
            };
            Connect(node, gate, exit.Probability);
        }

        Connect(joint, after, model.Next(NameModel.GivenNameStart, NameModel.Exit).Probability);
        CollectionsMarshal.AsSpan(_nodes)[after].Forward += isFirstRound ? EndInBeams * beam : 0;
        Connect(after, begin, model.Next(NameModel.AfterName, NameModel.Exit).Probability);
        int givenAlone = AddGate(null, NameModel.GivenNameStart, boundary, isFirstRound);
        Connect(begin, givenAlone, model.Next(NameModel.SurnameStart, NameModel.Exit).Probability);
    }

    /// <returns>The step's scale.</returns>
    private double Hear(Likelihoods heard, int step, int first)
    {
        int firstLink = _links.Count;
        _layer = _nodes.Count;
        double best = heard.Skip(step);
        foreach (double fit in heard.Fits(step))
        {
            best = Math.Max(best, fit);
        }

        // Most of what goes on does so by a symbol with a probability of about a tenth.
        TakeStep(heard, step, first, least: beam * best / 10);
        if (_nodes.Count == _layer)
        {
            // The step is so unlikely after every path that the beam has dropped them all.
            TakeStep(heard, step, first, least: 0);
        }

        return Normalise(firstLink);
    }

    private void TakeStep(Likelihoods heard, int step, int first, double least)
    {
        Advance(first, _layer, heard.Fits(step), least);
        double skip = heard.Skip(step);
        for (int node = first; node < _layer; node++)
        {
            // A step is skipped before a gate, and never after it, or the path would count twice.
            if (!_nodes[node].IsGate && _nodes[node].Forward * skip >= least)
            {
                Connect(node, NodeFor(_nodes[node].State), skip);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(int from, int end, ReadOnlySpan<double> weights, double least)
    {
        Span<double> sorted = stackalloc double[Phones.Count];
        Span<int> symbols = stackalloc int[Phones.Count];
        for (int symbol = 0; symbol < Phones.Count; symbol++)
        {
            symbols[symbol] = symbol;
        }

        weights.CopyTo(sorted);
        sorted.Sort(symbols);
        for (int node = from; node < end; node++)
        {
            Node source = _nodes[node];
            for (int rank = Phones.Count - 1; rank >= 0 && source.Forward * sorted[rank] * LikelySymbol > least; rank--)
            {
                NameModel.Arc arc = model.Next(source.State, symbols[rank]);
                double weight = arc.Probability * sorted[rank];
                if (source.Forward * weight > least)
                {
                    Connect(node, NodeFor(arc.To), weight);
                }
            }
        }
    }

    private double Normalise(int firstLink)
    {
        Span<Node> layer = CollectionsMarshal.AsSpan(_nodes)[_layer..];
        double scale = double.Epsilon;
        foreach (Node node in layer)
        {
            scale += node.Forward;
        }

        foreach (ref Node node in layer)
        {
            node.Forward /= scale;
        }

        foreach (ref Link link in CollectionsMarshal.AsSpan(_links)[firstLink..])
        {
            link.Weight /= (float)scale;
        }

        return scale;
    }

    /// <returns>The expected number of names that begin in the block.</returns>
    private double Backward(NameMarks marks)
    {
        CollectionsMarshal.SetCount(_backward, _nodes.Count);
        Span<double> backward = CollectionsMarshal.AsSpan(_backward);
        backward[.._layer].Clear();
        backward[_layer..].Fill(1);
        for (int link = _links.Count - 1; link >= 0; link--)
        {
            backward[_links[link].From] += _links[link].Weight * backward[_links[link].To];
        }

        double names = 0;
        foreach (Gate gate in _gates)
        {
            double forward = _nodes[gate.Node].Forward;
            double onward = gate.IsFirstRound ? backward[gate.Node] : 0;
            switch (gate.Kind)
            {
                case GateKind.Begin:
                    marks.Begins[gate.Boundary] += forward;
                    names += forward * backward[gate.Node];
                    break;
                case GateKind.Joint:
                    marks.Joint.Reached[gate.Boundary] += forward;
                    marks.Joint.Onward[gate.Boundary] += onward;
                    break;
                case GateKind.End:
                    marks.Ends[gate.Boundary] += onward;
                    break;
            }
        }

        return names;
    }

    private int AddGate(GateKind? kind, int state, int boundary, bool isFirstRound)
    {
        _nodes.Add(new Node(state, 0, IsGate: true));
        if (kind is not null)
        {
            _gates.Add(new Gate(kind.Value, _nodes.Count - 1, boundary, isFirstRound));
        }

        return _nodes.Count - 1;
    }

    /// <summary>The node for a state in the open layer. An entry of the table that is left over from another layer is told by its node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NodeFor(int state)
    {
        int node = _nodeOfState[state];
        if (node < _layer || node >= _nodes.Count || _nodes[node].State != state)
        {
            node = _nodes.Count;
            _nodeOfState[state] = node;
            _nodes.Add(new Node(state, 0));
        }

        return node;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Connect(int from, int to, double weight)
    {
        Span<Node> nodes = CollectionsMarshal.AsSpan(_nodes);
        nodes[to].Forward += nodes[from].Forward * weight;
        _links.Add(new Link(from, to, (float)weight));
    }

    private record struct Node(int State, double Forward, bool IsGate = false);

    private record struct Link(int From, int To, float Weight);

    /// <param name="IsFirstRound">No phone has gone unheard at its boundary before it, so all that may follow is ahead of it.</param>
    private readonly record struct Gate(GateKind Kind, int Node, int Boundary, bool IsFirstRound);
}
