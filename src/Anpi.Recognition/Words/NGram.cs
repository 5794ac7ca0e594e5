using System.Runtime.CompilerServices;

namespace Anpi.Recognition;

/// <summary>A back-off trigram over numbered tokens, as one hash table of 16 bytes an entry. Logarithms are natural.</summary>
public sealed class NGram(MappedArray<NGram.Entry> table)
{
    /// <summary>No token is numbered 0: it stands for no history.</summary>
    public const int None = 0,
        Start = 1,
        End = 2,
        Unknown = 3,
        FirstWord = 4;

    public const float Impossible = -99;
    private const int Bits = 21;

    // Most n-grams of so little text occur once, for which Ney's estimate of the discount comes to about this.
    private const double Discount = 0.85;

    public IEnumerable<Entry> Entries => table.Items.ToArray().Where(entry => entry.Key != 0);

    public static long Key(int older, int last, int token) =>
        (long)older << 2 * Bits | (long)last << Bits | (uint)token;

    public static NGram Of(IReadOnlyCollection<Entry> entries)
    {
        var slots = new Entry[entries.Count * 3 / 2 + 1];
        foreach (Entry entry in entries.OrderBy(entry => entry.Key))
        {
            slots[Find(slots, entry.Key)] = entry;
        }

        return new NGram(MappedArrayFile.Of(slots));
    }

    /// <summary>Interpolated Kneser-Ney.</summary>
    /// <param name="sentences">Each with its <see cref="End"/>. The complement of a token is history only, and is not counted.</param>
    /// <param name="tokens">Those numbered below this all get some probability.</param>
    public static NGram Estimate(IEnumerable<int[]> sentences, int tokens)
    {
        Dictionary<long, int> counts = [];
        void Count(int older, int last, int token)
        {
            // A shorter n-gram counts the different tokens before it, except where nothing can be.
            if (
                (counts[Key(older, last, token)] = counts.GetValueOrDefault(Key(older, last, token)) + 1) == 1
                && last != None
            )
            {
                Count(None, older == None ? None : last, token);
            }
        }

        foreach (int[] sentence in sentences)
        {
            (int older, int last) = (None, Start);
            foreach (int token in sentence)
            {
                if (token >= 0)
                {
                    Count(older, last, token);
                }

                (older, last) = (last, token >= 0 ? token : ~token);
            }
        }

        Dictionary<long, (int Total, int Kinds)> contexts = [];
        foreach ((long key, int count) in counts)
        {
            contexts[key >> Bits] = contexts.GetValueOrDefault(key >> Bits) is var (total, kinds)
                ? (total + count, kinds + 1)
                : default;
        }

        double Left(long context) =>
            contexts.TryGetValue(context, out (int Total, int Kinds) seen) ? Discount * seen.Kinds / seen.Total : 1;
        double Probability(long key) =>
            (counts.TryGetValue(key, out int count) ? (count - Discount) / contexts[key >> Bits].Total : 0)
            + Left(key >> Bits)
                * (
                    key >> Bits == 0
                        ? 1.0 / (tokens - End)
                        : Probability(key & (1L << (key >> 2 * Bits == 0 ? Bits : 2 * Bits)) - 1)
                );
        return Of([
            .. Enumerable
                .Range(Start, tokens - Start)
                .Select(token => (long)token)
                .Union(counts.Keys)
                .Union(contexts.Keys.Where(context => context != 0))
                .Select(key => new Entry(
                    key,
                    key == Start ? Impossible : (float)Math.Log(Probability(key)),
                    key >> 2 * Bits == 0 ? (float)Math.Log(Left(key)) : 0
                )),
        ]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float LogProbability(int older, int last, int token)
    {
        ReadOnlySpan<Entry> entries = table.Items;
        for (float backOff = 0; ; (older, last) = (None, older == None ? None : last))
        {
            older = last == None ? None : older;
            ref readonly Entry found = ref entries[Find(entries, Key(older, last, token))];
            if (found.Key != 0 || last == None)
            {
                return found.Key != 0 ? backOff + found.LogProbability : Impossible;
            }

            backOff += entries[Find(entries, Key(None, older, last))].BackOff;
        }
    }

    public void Write(Stream stream) => MappedArrayFile.Write(stream, table.Items);

    /// <summary>The key's place, or the empty one where it would go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Find(ReadOnlySpan<Entry> entries, long key)
    {
        int at = (int)(((ulong)key * 0x9E3779B97F4A7C15 >> 32) * (ulong)entries.Length >> 32);
        while (entries[at].Key != key && entries[at].Key != 0)
        {
            at = at + 1 == entries.Length ? 0 : at + 1;
        }

        return at;
    }

    /// <param name="BackOff">Of these tokens as a history.</param>
    public readonly record struct Entry(long Key, float LogProbability, float BackOff)
    {
        public int[] Tokens() =>
            [
                .. new[] { Key >> 2 * Bits, Key >> Bits, Key }
                    .Select(part => (int)(part & (1 << Bits) - 1))
                    .SkipWhile(token => token == None),
            ];
    }
}
