using System.Runtime.CompilerServices;

namespace Anpi.Recognition;

/// <summary>A back-off trigram over numbered tokens, as one hash table of 16 bytes an entry. Logarithms are natural.</summary>
public sealed class NGram
{
    /// <summary>No token is numbered 0: it stands for no history.</summary>
    public const int None = 0;

    public const int Start = 1;
    public const int End = 2;
    public const int Unknown = 3;
    public const int FirstWord = 4;

    public const float Impossible = -99;

    // A key holds three tokens, the oldest in its highest bits. No n-gram has the key 0.
    private const int TokenBits = 21;
    private const long TokenMask = (1L << TokenBits) - 1;
    private const long BigramMask = (1L << (2 * TokenBits)) - 1;
    private const long EmptyKey = 0;
    private const ulong FibonacciMultiplier = 0x9E3779B97F4A7C15;

    private readonly MappedArray<Entry> _table;

    internal NGram(MappedArray<Entry> table) => _table = table;

    public IEnumerable<Entry> Entries => _table.Items.ToArray().Where(entry => entry.Key != EmptyKey);

    public static long Key(int older, int last, int token) =>
        ((long)older << (2 * TokenBits)) | ((long)last << TokenBits) | (uint)token;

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
    public static NGram Estimate(IEnumerable<int[]> sentences, int tokens) =>
        Of(new KneserNey(sentences, tokens).Entries());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float LogProbability(int older, int last, int token)
    {
        ReadOnlySpan<Entry> entries = _table.Items;
        if (last == None)
        {
            older = None;
        }

        float backOff = 0;
        while (true)
        {
            ref readonly Entry found = ref entries[Find(entries, Key(older, last, token))];
            if (found.Key != EmptyKey)
            {
                return backOff + found.LogProbability;
            }

            if (last == None)
            {
                return Impossible;
            }

            // Back off, and forget the oldest token of the history.
            backOff += entries[Find(entries, Key(None, older, last))].BackOff;
            last = older == None ? None : last;
            older = None;
        }
    }

    public void Write(Stream stream) => MappedArrayFile.Write(stream, _table.Items);

    /// <summary>The key without its newest token; 0 for a unigram.</summary>
    internal static long ContextOf(long key) => key >> TokenBits;

    internal static bool IsTrigram(long key) => key > BigramMask;

    internal static long WithoutOldest(long key) => key & (IsTrigram(key) ? BigramMask : TokenMask);

    /// <summary>The key's place, or the empty one where it would go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Find(ReadOnlySpan<Entry> entries, long key)
    {
        // Multiplying and shifting scales the 32-bit hash to the table, without a division.
        ulong hash = ((ulong)key * FibonacciMultiplier) >> 32;
        int at = (int)((hash * (ulong)entries.Length) >> 32);
        while (entries[at].Key != key && entries[at].Key != EmptyKey)
        {
            at = at + 1 == entries.Length ? 0 : at + 1;
        }

        return at;
    }

    /// <param name="BackOff">Of these tokens as a history.</param>
    public readonly record struct Entry(long Key, float LogProbability, float BackOff)
    {
        public int[] Tokens()
        {
            long[] shifted = [Key >> (2 * TokenBits), Key >> TokenBits, Key];
            return [.. shifted.Select(part => (int)(part & TokenMask)).SkipWhile(token => token == None)];
        }
    }
}
