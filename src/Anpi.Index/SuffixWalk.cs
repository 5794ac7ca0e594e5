using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Anpi.Index;

/// <summary>
/// DP from the root of a suffix array seen as a tree, pruned by a threshold (Katsurada, section 3). It departs from the paper
/// in two ways, both to read less of a card. A node's column is computed for all symbols at once, so only the children that
/// can still match are looked for. And the tree ends at <see cref="Prefix.MaxLength"/>, where whatever can still match counts.
/// </summary>
internal sealed class SuffixWalk
{
    private const int Width = Keyword.Alphabet;

    private readonly Keyword _piece;
    private readonly byte _threshold;

    // [depth, row, symbol]: the column after each symbol. The first two stand for the empty text.
    private readonly byte[] _table;
    private readonly int _size;

    public SuffixWalk(Keyword piece, int threshold)
    {
        _piece = piece;
        _threshold = (byte)Math.Clamp(threshold, 0, Math.Max(0, piece.MaxThreshold));
        _size = (piece.Length + 1) * Width;
        _table = new byte[(Prefix.MaxLength + 2) * _size];
        _table.AsSpan(0, _size).Fill(Keyword.Never);
        int deleted = 0;
        for (int row = 1; row <= piece.Length; row++)
        {
            deleted += piece.Deletion[row - 1];
            _table[_size + row * Width] = (byte)Math.Min(deleted, Keyword.Never);
        }
    }

    /// <summary>Finds the nodes under which the piece matches.</summary>
    /// <param name="take">Told of each. It returns false to end the walk.</param>
    public void Find(SuffixArray suffixes, Segment segment, Func<Prefix, bool> take) =>
        Descend(prefix => suffixes.Holds(segment, prefix), take, Prefix.Root, older: 0, old: _size);

    /// <summary>Whether a suffix with these symbols lies under a node that <see cref="Find"/> gives.</summary>
    public bool Finds(ReadOnlySpan<byte> suffix)
    {
        int older = 0;
        int old = _size;
        for (int depth = 0; !IsLeaf(depth, old); depth++)
        {
            int next = (depth + 2) * _size;
            if ((Step(older, old, next) >> suffix[depth] & 1) == 0)
            {
                return false;
            }

            older = old;
            old = next + suffix[depth];
        }

        return true;
    }

    private bool IsLeaf(int depth, int column) =>
        depth == Prefix.MaxLength || (depth > 0 && _table[column + _piece.Length * Width] <= _threshold);

    /// <param name="old">With <paramref name="older"/>, where the last two columns begin in the table.</param>
    private bool Descend(Func<Prefix, bool> exists, Func<Prefix, bool> take, Prefix node, int older, int old)
    {
        if (IsLeaf(node.Length, old))
        {
            return take(node);
        }

        int next = (node.Length + 2) * _size;
        for (ulong viable = Step(older, old, next); viable != 0; viable &= viable - 1)
        {
            int symbol = BitOperations.TrailingZeroCount(viable);
            Prefix child = node.Then(symbol);
            if (exists(child) && !Descend(exists, take, child, old, next + symbol))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Fills the next column for every symbol, and returns a bit for each one after which a match can still end within the threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong Step(int older, int old, int next)
    {
        ulong viable = 0;
        for (int lane = 0; lane < Width; lane += Vector128<byte>.Count)
        {
            Vector128<byte> cost = Vector128.Create(Keyword.Never);
            Vector128<byte> least = cost;
            cost.CopyTo(_table, next + lane);
            for (int row = 1; row <= _piece.Length; row++)
            {
                // The start is fixed, so nothing is inserted before the first position.
                int afterInsertion = row == 1 ? Keyword.Never : _table[older + (row - 1) * Width] + _piece.Insertion;
                var from = Vector128.Create((byte)Math.Min(_table[old + (row - 1) * Width], afterInsertion));
                Vector128<byte> matched = Vector128.AddSaturate(
                    from,
                    Vector128.Create(_piece.Substitution(row - 1)[lane..])
                );
                cost = Vector128.Min(matched, Vector128.AddSaturate(cost, Vector128.Create(_piece.Deletion[row - 1])));
                cost.CopyTo(_table, next + row * Width + lane);
                bool mayBeInserted = _table[old + row * Width] + _piece.Insertion <= _threshold;
                least = mayBeInserted ? Vector128<byte>.Zero : Vector128.Min(least, cost);
            }

            Vector128<byte> within = Vector128.LessThanOrEqual(least, Vector128.Create(_threshold));
            viable |= (ulong)within.ExtractMostSignificantBits() << lane;
        }

        return viable & ~(1UL << TextPage.Separator);
    }
}
