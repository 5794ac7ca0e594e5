using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Anpi.Recognition;

namespace Anpi.Training;

/// <summary>A <see cref="NameModel"/> while it is put together. Strings of symbols are held as the characters of a string.</summary>
internal sealed class Automaton
{
    public const char Pause = (char)NameModel.Pause;
    public const char Exit = (char)NameModel.Exit;

    // Stands before a string's first symbol: the start of a name, or in ordinary speech the name that has just ended.
    public const char Start = (char)(NameModel.Exit + 1);

    private readonly List<Draft> _states = [.. Enumerable.Range(0, NameModel.AfterName + 1).Select(_ => new Draft())];

    /// <summary>Adds an interpolated n-gram with absolute discounting, whose shorter contexts count each longer one once, as Kneser and Ney do.</summary>
    /// <param name="strings">Each symbol after the first is predicted.</param>
    /// <param name="symbols">All that may follow.</param>
    /// <param name="leastCount">A context that was met less often gets no state.</param>
    /// <param name="numbered">Contexts whose states have fixed numbers.</param>
    /// <returns>The state for each context.</returns>
    public Dictionary<string, int> AddNGram(
        IEnumerable<string> strings,
        int order,
        char[] symbols,
        int exitTo,
        int leastCount,
        Dictionary<string, int> numbered
    )
    {
        // However often the texts agree, another station may word it otherwise.
        const double Discount = 0.8;
        const double LeastBackoff = 0.03;

        Dictionary<string, Dictionary<char, int>> counts = Count(strings, order);
        Dictionary<string, int> states = [];
        foreach (
            string context in counts
                .Keys.OrderBy(context => context.Length)
                .ThenBy(context => context, StringComparer.Ordinal)
        )
        {
            bool isCommon = context.Length < 2 || counts[context].Values.Sum() >= leastCount;
            if (isCommon && (context == "" || (states.ContainsKey(context[1..]) && states.ContainsKey(context[..^1]))))
            {
                states[context] = numbered.TryGetValue(context, out int number) ? number : NewState();
            }
        }

        int After(string history) => states.TryGetValue(history, out int state) ? state : After(history[1..]);
        foreach ((string context, int number) in states)
        {
            Dictionary<char, int> following = counts[context];
            double total = following.Values.Sum();
            Draft state = _states[number];
            state.Backoff = context == "" ? -1 : states[context[1..]];
            state.BackoffWeight = LeastBackoff + (1 - LeastBackoff) * Discount * following.Count / total;
            foreach (char symbol in context == "" ? symbols : [.. following.Keys])
            {
                double own = (1 - LeastBackoff) * Math.Max(0, following.GetValueOrDefault(symbol) - Discount) / total;
                double shorter = context == "" ? 1.0 / symbols.Length : Next(state.Backoff, symbol).Probability;
                state.Arcs[symbol] = (
                    own + state.BackoffWeight * shorter,
                    symbol == Exit ? exitTo : After(context + symbol)
                );
            }
        }

        return states;
    }

    /// <summary>Adds a tree of known strings, mixed with an n-gram for those that are not known.</summary>
    /// <param name="known">Each string's probability. What they leave of 1 is the n-gram's.</param>
    public void AddTree(int root, Dictionary<string, double> known, int nGramStart, int exitTo)
    {
        Grow(
            root,
            [.. known.Select(name => (name.Key + Exit, name.Value))],
            depth: 0,
            nGramStart,
            1 - known.Values.Sum(),
            exitTo
        );
    }

    public NameModel Finish()
    {
        List<NameModel.State> states = [];
        List<NameModel.Arc> arcs = [];
        foreach (Draft state in _states)
        {
            ulong symbols = state.Arcs.Keys.Aggregate(0UL, (bits, symbol) => bits | 1UL << symbol);
            states.Add(new NameModel.State(symbols, arcs.Count, state.Backoff, (float)state.BackoffWeight));
            arcs.AddRange(state.Arcs.Values.Select(arc => new NameModel.Arc((float)arc.Probability, arc.To)));
        }

        string identity = Convert.ToHexStringLower(
            SHA256.HashData(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(arcs)))
        )[..8];
        return new NameModel(MappedArrayFile.Of(identity), MappedArrayFile.Of(states), MappedArrayFile.Of(arcs));
    }

    private static Dictionary<string, Dictionary<char, int>> Count(IEnumerable<string> strings, int order)
    {
        Dictionary<string, Dictionary<char, int>> counts = [];
        foreach (string text in strings)
        {
            for (int at = 1; at < text.Length; at++)
            {
                // A shorter context is counted only the first time that the symbol follows the longer one.
                bool isNew = true;
                for (int from = Math.Max(0, at - order + 1); from <= at && isNew; from++)
                {
                    counts.TryAdd(text[from..at], []);
                    Dictionary<char, int> following = counts[text[from..at]];
                    isNew = !following.ContainsKey(text[at]);
                    following[text[at]] = following.GetValueOrDefault(text[at]) + 1;
                }
            }
        }

        return counts;
    }

    /// <param name="unknown">The probability that the n-gram gives to the prefix of this node.</param>
    private void Grow(
        int node,
        (string Symbols, double Probability)[] below,
        int depth,
        int nGram,
        double unknown,
        int exitTo
    )
    {
        double total = unknown + below.Sum(name => name.Probability);
        Draft state = _states[node];
        state.Backoff = nGram;
        state.BackoffWeight = unknown / total;
        foreach (IGrouping<char, (string, double Probability)> branch in below.GroupBy(name => name.Symbols[depth]))
        {
            (double probability, int nGramNext) = Next(nGram, branch.Key);
            int child = branch.Key == Exit ? exitTo : NewState();
            state.Arcs[branch.Key] = ((branch.Sum(name => name.Probability) + unknown * probability) / total, child);
            if (branch.Key != Exit)
            {
                Grow(child, [.. branch], depth + 1, nGramNext, unknown * probability, exitTo);
            }
        }
    }

    private (double Probability, int To) Next(int from, char symbol)
    {
        Draft state = _states[from];
        if (state.Arcs.TryGetValue(symbol, out (double, int) arc))
        {
            return arc;
        }

        (double probability, int to) = Next(state.Backoff, symbol);
        return (state.BackoffWeight * probability, to);
    }

    private int NewState()
    {
        _states.Add(new Draft());
        return _states.Count - 1;
    }

    private sealed class Draft
    {
        public SortedDictionary<char, (double Probability, int To)> Arcs { get; } = [];

        public int Backoff { get; set; } = -1;

        public double BackoffWeight { get; set; }
    }
}
