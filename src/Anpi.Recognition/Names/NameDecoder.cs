using System.Runtime.InteropServices;
using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>Finds the likeliest names in a window by a beam search, in which paths that spell the same are added up.</summary>
public sealed class NameDecoder
{
    private const int MaxUnheard = 2;

    private readonly NameModel _model;
    private readonly int _width;
    private readonly double _beam;

    // The spellings so far as a tree, whose root is the empty one.
    private readonly List<(int Parent, char Symbol)> _spellings = [(0, default)];
    private readonly Dictionary<(int Parent, int Symbol), int> _children = [];
    private readonly Dictionary<int, double> _ended = [];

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
        IEnumerable<int> best = decoder
            ._ended.Where(name => name.Key != 0)
            .OrderByDescending(name => name.Value)
            .Take(count)
            .Select(name => name.Key);
        return ([.. best.Select(decoder.Spell)], decoder._ended.Values.Sum());
    }

    private static void Add<TKey>(Dictionary<TKey, double> sums, TKey key, double mass)
        where TKey : notnull => CollectionsMarshal.GetValueRefOrAddDefault(sums, key, out _) += mass;

    private void Search(NameWindow window, bool mayBeWord)
    {
        Dictionary<Path, double> paths = [];
        for (int at = 0; ; at++)
        {
            if (window.Begins[at] > 0)
            {
                Add(
                    paths,
                    new Path(0, NameModel.SurnameStart, IsWord: false),
                    window.Begins[at] * (mayBeWord ? 1 - NamePrior.NoName : 1)
                );
                Add(
                    paths,
                    new Path(0, NameModel.AfterPause, IsWord: true),
                    window.Begins[at] * (mayBeWord ? NamePrior.NoName : 0)
                );
            }

            List<(Path Path, double Mass)> alive = Spread(paths, window.Heard.Unheard(at), window.Ends[at]);
            if (at == window.Scales.Length)
            {
                return;
            }

            paths = Advance(alive, window.Heard.Fits(at), 1 / window.Scales[at]);
            foreach (
                (Path path, double mass) in alive.Where(entry =>
                    entry.Path is { Spelling: > 0, State: not NameModel.GivenNameStart }
                )
            )
            {
                Add(paths, path, mass * window.Heard.Skip(at) / window.Scales[at]);
            }
        }
    }

    /// <summary>The best paths, and all that they lead to without a step. Those that end here are counted.</summary>
    private List<(Path, double)> Spread(Dictionary<Path, double> paths, ReadOnlySpan<double> unheard, double end)
    {
        List<(Path, double)> alive = [];
        double least = _beam * paths.Values.DefaultIfEmpty().Max();
        for (int round = 0; round <= MaxUnheard; round++)
        {
            List<(Path Path, double Mass)> layer =
            [
                .. paths
                    .Where(path => path.Value > least)
                    .OrderByDescending(path => path.Value)
                    .Take(_width)
                    .Select(path => (path.Key, path.Value)),
            ];
            // A surname that ends adds a path to the layer, which may end in its turn.
            for (int n = 0; n < layer.Count; n++)
            {
                (Path path, double mass) = layer[n];
                NameModel.Arc exit = path.IsWord
                    ? new((float)NamePrior.EndOfWord, NameModel.AfterName)
                    : _model.Next(path.State, NameModel.Exit);
                if (exit.To == NameModel.AfterName)
                {
                    Add(_ended, path.Spelling, mass * exit.Probability * end);
                }
                else if (mass * exit.Probability > least)
                {
                    layer.Add((path with { State = exit.To }, mass * exit.Probability));
                }
            }

            alive.AddRange(layer);
            paths = round < MaxUnheard ? Advance(layer, unheard, 1, least) : paths;
        }

        return alive;
    }

    private Dictionary<Path, double> Advance(
        List<(Path Path, double Mass)> paths,
        ReadOnlySpan<double> weights,
        double scale,
        double least = 0
    )
    {
        Dictionary<Path, double> next = [];
        foreach ((Path path, double mass) in paths)
        {
            for (int phone = 1; phone < Phones.Count; phone++)
            {
                double weighted = mass * weights[phone] * scale;
                NameModel.Arc arc = weighted > least ? _model.Next(path.State, phone) : default;
                if (weighted * arc.Probability > least)
                {
                    Add(
                        next,
                        path with
                        {
                            Spelling = Longer(path.Spelling, phone),
                            State = arc.To,
                        },
                        weighted * arc.Probability
                    );
                    least = Math.Max(least, _beam * weighted * arc.Probability);
                }
            }
        }

        return next;
    }

    private int Longer(int spelling, int phone)
    {
        if (!_children.TryGetValue((spelling, phone), out int child))
        {
            child = _spellings.Count;
            _spellings.Add((spelling, (char)phone));
            _children[(spelling, phone)] = child;
        }

        return child;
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

    private readonly record struct Path(int Spelling, int State, bool IsWord);
}
