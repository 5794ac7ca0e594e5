using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Anpi.Index;

/// <summary>
/// DP from the root of a suffix array seen as a tree, pruned by a threshold (Katsurada, section 3). It finds the start
/// of every match within the threshold. It departs from the paper in two ways, both to read fewer suffixes: a node's
/// column is computed for all symbols at once, so only the children that can still match are looked for; and a branch
/// with only a few suffixes is returned whole, since verifying them is cheaper than walking on.
/// </summary>
internal sealed class SuffixWalk(Keyword keyword, int smallBranch)
{
    private const int Width = Keyword.Alphabet;

    // [depth, row, symbol]: the column after each symbol. A match is at most twice the keyword's length.
    private readonly byte[] _table = new byte[(2 * keyword.Length + 4) * (keyword.Length + 1) * Width];
    private readonly int _size = (keyword.Length + 1) * Width;

    public Keyword Keyword => keyword;

    /// <returns>False when <see cref="Segment.Work"/> passed <paramref name="workLimit"/> first.</returns>
    public bool Find(Segment segment, int threshold, List<int> starts, long workLimit)
    {
        // Two columns stand for the empty text.
        _table.AsSpan(0, _size).Fill(Keyword.Never);
        for (
            int row = 0, deleted = 0;
            row <= keyword.Length;
            deleted += row < keyword.Length ? keyword.Deletion[row] : 0, row++
        )
        {
            _table[_size + row * Width] = (byte)Math.Min(deleted, Keyword.Never);
        }

        return Descend(segment, (byte)threshold, 0, segment.Shape.Suffixes, 0, older: 0, old: _size, starts, workLimit);
    }

    /// <summary>The first rank whose symbol at that depth is at least the given one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstFrom(Segment segment, int low, int high, int depth, int symbol)
    {
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = segment.Symbol(segment.Suffix(middle) + depth) < symbol ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <param name="old">With <paramref name="older"/>, where the last two columns begin in the table.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Descend(
        Segment segment,
        byte threshold,
        int low,
        int high,
        int depth,
        int older,
        int old,
        List<int> starts,
        long workLimit
    )
    {
        if (high - low <= smallBranch || _table[old + keyword.Length * Width] <= threshold)
        {
            // Each start costs about one more read when it is verified.
            bool affordable = segment.Work + 2L * (high - low) <= workLimit;
            for (int rank = low; affordable && rank < high; rank++)
            {
                starts.Add(segment.Suffix(rank));
            }

            return affordable;
        }

        int next = (depth + 2) * _size;
        for (
            ulong viable = Step(older, old, next, threshold) & ~(1UL << Transcript.Separator);
            low < high && viable != 0;

        )
        {
            low = FirstFrom(segment, low, high, depth, BitOperations.TrailingZeroCount(viable));
            if (low == high || segment.Work > workLimit)
            {
                break;
            }

            int symbol = segment.Symbol(segment.Suffix(low) + depth);
            if ((viable >> symbol & 1) != 0)
            {
                int end = FirstFrom(segment, low + 1, high, depth, symbol + 1);
                if (!Descend(segment, threshold, low, end, depth + 1, old, next + symbol, starts, workLimit))
                {
                    return false;
                }

                low = end;
            }

            viable &= ~1UL << symbol;
        }

        return segment.Work <= workLimit;
    }

    /// <summary>Fills the next column for every symbol, and returns a bit for each one after which a match can still end within the threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong Step(int older, int old, int next, byte threshold)
    {
        ulong viable = 0;
        for (int lane = 0; lane < Width; lane += Vector128<byte>.Count)
        {
            Vector128<byte> cost = Vector128.Create(Keyword.Never),
                least = cost;
            cost.CopyTo(_table, next + lane);
            for (int row = 1; row <= keyword.Length; row++)
            {
                // The start is fixed, so nothing is inserted before the first position.
                int from =
                    row == 1
                        ? _table[old]
                        : Math.Min(
                            _table[old + (row - 1) * Width],
                            _table[older + (row - 1) * Width] + keyword.Insertion
                        );
                cost = Vector128.Min(
                    Vector128.AddSaturate(
                        Vector128.Create((byte)from),
                        Vector128.Create(keyword.Substitution(row - 1)[lane..])
                    ),
                    Vector128.AddSaturate(cost, Vector128.Create(keyword.Deletion[row - 1]))
                );
                cost.CopyTo(_table, next + row * Width + lane);
                least =
                    _table[old + row * Width] + keyword.Insertion <= threshold
                        ? Vector128<byte>.Zero
                        : Vector128.Min(least, cost);
            }

            viable |=
                (ulong)Vector128.LessThanOrEqual(least, Vector128.Create(threshold)).ExtractMostSignificantBits()
                << lane;
        }

        return viable;
    }
}
