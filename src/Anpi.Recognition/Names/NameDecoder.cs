using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>Finds the likeliest names in a window by a beam search, in which paths that spell the same are added up.</summary>
public sealed class NameDecoder
{
    private const int MaxUnheard = 2;

    // 2^64 over the golden ratio.
    private const ulong HashMultiplier = 0x9E3779B97F4A7C15;

    private readonly NameModel _model;
    private readonly int _width;
    private readonly double _beam;

    // The spellings so far as a tree, whose root is the empty one.
    private readonly List<(int Parent, char Symbol)> _spellings = [(0, default)];
    private readonly Dictionary<ulong, (int Spelling, double Mass)> _ended = [];

    // The paths that are being made, and those that have been kept at the present boundary.
    private readonly NamePaths _next = new();
    private readonly List<NamePath> _alive = [];

    private NameDecoder(NameModel model, int width)
    {
        _model = model;
        _width = width;
        _beam = 0.01 / width;
    }

    /// <param name="count">How many are wanted. The search is several times as wide.</param>
    /// <param name="mayBeWord">It is a question, which may be no name at all.</param>
    /// <returns>Likeliest first, and the sum of prior times score over every name that the beam kept.</returns>
    public static (Pronunciation[] Names, double Total) Decode(
        NameModel model,
        NameWindow window,
        int count,
        bool mayBeWord = false
    )
    {
        var decoder = new NameDecoder(model, width: 5 * count);
        decoder.Search(window, mayBeWord);
        IEnumerable<(int Spelling, double Mass)> names = decoder._ended.Values.Where(name => name.Spelling != 0);
        IEnumerable<int> best = names.OrderByDescending(name => name.Mass).Take(count).Select(name => name.Spelling);
        return ([.. best.Select(decoder.Spell)], decoder._ended.Values.Sum(name => name.Mass));
    }

    private void Search(NameWindow window, bool mayBeWord)
    {
        double wordShare = mayBeWord ? NamePrior.NoName : 0;
        for (int at = 0; ; at++)
        {
            _next.Add(new NamePath { State = NameModel.SurnameStart, Mass = window.Begins[at] * (1 - wordShare) });
            _next.Add(
                new NamePath
                {
                    State = NameModel.AfterPause,
                    IsWord = true,
                    Mass = window.Begins[at] * wordShare,
                }
            );
            Spread(window.Heard.Unheard(at), window.Ends[at]);
            if (at == window.Scales.Length)
            {
                return;
            }

            Advance(from: 0, window.Heard.Fits(at), 1 / window.Scales[at], least: 0);
            Skip(window.Heard.Skip(at) / window.Scales[at]);
        }
    }

    /// <summary>Keeps the best paths, and all that they lead to without a step.</summary>
    private void Spread(ReadOnlySpan<double> unheard, double end)
    {
        _alive.Clear();
        double least = _beam * _next.BestMass;
        for (int round = 0; round <= MaxUnheard; round++)
        {
            int layer = _alive.Count;
            _next.MoveBestTo(_alive, _width, least);

            // A surname that ends adds a path to the layer, which may end in its turn.
            for (int n = layer; n < _alive.Count; n++)
            {
                _alive[n] = Spelt(_alive[n]);
                Exit(_alive[n], end, least);
            }

            if (round < MaxUnheard)
            {
                Advance(layer, unheard, scale: 1, least);
            }
        }
    }

    private NamePath Spelt(NamePath path)
    {
        if (path.Pending == 0)
        {
            return path;
        }

        _spellings.Add((path.Spelling, (char)path.Pending));
        return path with { Spelling = _spellings.Count - 1, Pending = 0 };
    }

    /// <summary>Counts a path that ends a name, or leads it from its surname to a given name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exit(NamePath path, double end, double least)
    {
        NameModel.Arc exit = path.IsWord
            ? new((float)NamePrior.EndOfWord, NameModel.AfterName)
            : _model.Next(path.State, NameModel.Exit);
        double mass = path.Mass * exit.Probability;
        if (exit.To != NameModel.AfterName)
        {
            if (mass > least)
            {
                _alive.Add(path with { State = exit.To, Mass = mass });
            }
        }
        else if (end > 0)
        {
            ref (int Spelling, double Mass) name = ref CollectionsMarshal.GetValueRefOrAddDefault(
                _ended,
                path.Hash,
                out _
            );
            name = (path.Spelling, name.Mass + mass * end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(int from, ReadOnlySpan<double> weights, double scale, double least)
    {
        // The likeliest phone comes first, which narrows the beam at once.
        Span<double> sorted = stackalloc double[Phones.Count - 1];
        Span<byte> phones = stackalloc byte[Phones.Count - 1];
        for (byte phone = 1; phone < Phones.Count; phone++)
        {
            sorted[phone - 1] = weights[phone] * scale;
            phones[phone - 1] = phone;
        }

        sorted.Sort(phones);
        foreach (NamePath path in CollectionsMarshal.AsSpan(_alive)[from..])
        {
            for (int rank = sorted.Length - 1; rank >= 0 && path.Mass * sorted[rank] > least; rank--)
            {
                NameModel.Arc arc = _model.Next(path.State, phones[rank]);
                double mass = path.Mass * sorted[rank] * arc.Probability;
                if (mass > least)
                {
                    ulong hash = BitOperations.RotateLeft(path.Hash + phones[rank], 29) * HashMultiplier;
                    _next.Add(new NamePath(hash, path.Spelling, phones[rank], arc.To, path.IsWord, mass));
                    least = Math.Max(least, _beam * mass);
                }
            }
        }
    }

    private void Skip(double weight)
    {
        double least = _beam * _beam * _next.BestMass;
        foreach (NamePath path in _alive)
        {
            if (path is { Spelling: > 0, State: not NameModel.GivenNameStart } && path.Mass * weight > least)
            {
                _next.Add(path with { Mass = path.Mass * weight });
            }
        }
    }

    private Pronunciation Spell(int spelling)
    {
        Stack<char> symbols = [];
        for (; spelling != 0; spelling = _spellings[spelling].Parent)
        {
            symbols.Push(_spellings[spelling].Symbol);
        }

        return new Pronunciation(string.Concat(symbols));
    }
}
