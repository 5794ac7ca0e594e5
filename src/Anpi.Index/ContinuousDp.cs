using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Anpi.Index;

/// <summary>Where in a text a keyword ends, and at what cost.</summary>
internal readonly record struct Ending(int End, int Cost);

/// <summary>
/// Finds every place where a keyword ends in a text within a cost. With at most one insertion in a row, a row of the
/// table depends on the row above alone:
/// <c>D[i,j] = min(D[i-1,j] + deletion, substitution + min(D[i-1,j-1], D[i-1,j-2] + insertion))</c>,
/// so a whole vector of columns is computed at once, in saturating bytes.
/// </summary>
internal sealed unsafe class ContinuousDp(Keyword keyword)
{
    private const int Lanes = 64;

    // Two rows and a page of text stay in the first-level cache of a Cortex-A53.
    private const int RowSize = Page.Size + 3 * Lanes;

    [ThreadStatic]
    private static byte[]? _rows;

    /// <summary>The cells that one instruction computes on this processor.</summary>
    public static int Width =>
        Avx512Vbmi.IsSupported ? 64
        : Avx2.IsSupported ? 32
        : 16;

    /// <param name="text">At most a page.</param>
    public void Scan(ReadOnlySpan<byte> text, int threshold, List<Ending> matches)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(text.Length, Page.Size);
        if (threshold < 0)
        {
            return;
        }

        fixed (byte* rows = _rows ??= new byte[3 * RowSize + Lanes])
        {
            ReadOnlySpan<byte> costs = LastRow((byte*)(((nuint)rows + Lanes - 1) & ~(nuint)(Lanes - 1)), text);
            Collect(costs, (byte)threshold, matches);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Collect(ReadOnlySpan<byte> costs, byte threshold, List<Ending> matches)
    {
        for (int at = 0; at < costs.Length; at++)
        {
            int skipped = costs[at..].IndexOfAnyInRange((byte)0, threshold);
            if (skipped < 0)
            {
                return;
            }

            at += skipped;
            matches.Add(new Ending(at, costs[at]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<byte> LastRow(byte* aligned, ReadOnlySpan<byte> text)
    {
        byte* symbols = aligned;
        byte* above = aligned + RowSize + Lanes;
        byte* here = above + RowSize;
        text.CopyTo(new Span<byte>(symbols, text.Length));
        new Span<byte>(above, text.Length).Clear();
        int deleted = 0;
        for (int row = 0; row < keyword.Length; row++)
        {
            // Before the text begins, every position so far has been deleted.
            new Span<byte>(above - 2, 2).Fill((byte)Math.Min(deleted, Keyword.Never));
            fixed (byte* costs = keyword.Substitution(row))
            {
                Row(symbols, costs, keyword.Deletion[row], keyword.Insertion, above, here, text.Length);
            }

            deleted += keyword.Deletion[row];
            byte* swap = above;
            above = here;
            here = swap;
        }

        return new ReadOnlySpan<byte>(above, text.Length);
    }

    // Inlined, its loop runs out of registers and takes twice as long.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Row(
        byte* symbols,
        byte* costs,
        byte deletion,
        byte insertion,
        byte* above,
        byte* here,
        int count
    )
    {
        (Vector128<byte> low, Vector128<byte> middle, Vector128<byte> high) = (
            Vector128.Load(costs),
            Vector128.Load(costs + 16),
            Vector128.Load(costs + 32)
        );
        if (Avx512Vbmi.IsSupported)
        {
            Vector512<byte> table = Vector512.Create(Vector256.Create(low, middle), high.ToVector256()),
                delete = Vector512.Create(deletion),
                insert = Vector512.Create(insertion);
            for (nint at = 0; at < count; at += Vector512<byte>.Count)
            {
                Vector512<byte> from = Vector512.Min(
                    Vector512.Load(above + at - 1),
                    Avx512BW.AddSaturate(Vector512.Load(above + at - 2), insert)
                );
                Vector512<byte> matched = Avx512BW.AddSaturate(
                    from,
                    Avx512Vbmi.PermuteVar64x8(table, Vector512.Load(symbols + at))
                );
                Vector512.Min(matched, Avx512BW.AddSaturate(Vector512.Load(above + at), delete)).Store(here + at);
            }
        }
        else if (Avx2.IsSupported)
        {
            // A shuffle gives zero for a negative index, so each further table cancels the one before.
            Vector256<byte> first = Vector256.Create(low),
                second = Vector256.Create(low ^ middle),
                third = Vector256.Create(middle ^ high);
            Vector256<byte> sixteen = Vector256.Create((byte)16),
                delete = Vector256.Create(deletion),
                insert = Vector256.Create(insertion);
            for (nint at = 0; at < count; at += Vector256<byte>.Count)
            {
                Vector256<byte> index = Vector256.Load(symbols + at),
                    later = index - sixteen;
                Vector256<byte> cost =
                    Avx2.Shuffle(first, index) ^ Avx2.Shuffle(second, later) ^ Avx2.Shuffle(third, later - sixteen);
                Vector256<byte> from = Vector256.Min(
                    Vector256.Load(above + at - 1),
                    Avx2.AddSaturate(Vector256.Load(above + at - 2), insert)
                );
                Vector256
                    .Min(Avx2.AddSaturate(from, cost), Avx2.AddSaturate(Vector256.Load(above + at), delete))
                    .Store(here + at);
            }
        }
        else
        {
            Vector128<byte> sixteen = Vector128.Create((byte)16),
                delete = Vector128.Create(deletion),
                insert = Vector128.Create(insertion);
            for (nint at = 0; at < count; at += Vector128<byte>.Count)
            {
                Vector128<byte> index = Vector128.Load(symbols + at);
                Vector128<byte> cost = AdvSimd.Arm64.IsSupported
                    ? AdvSimd.Arm64.VectorTableLookup((low, middle, high), index)
                    : Vector128.Shuffle(low, index)
                        | Vector128.Shuffle(middle, index - sixteen)
                        | Vector128.Shuffle(high, index - sixteen - sixteen);
                Vector128<byte> from = Vector128.Min(
                    Vector128.Load(above + at - 1),
                    Vector128.AddSaturate(Vector128.Load(above + at - 2), insert)
                );
                Vector128
                    .Min(Vector128.AddSaturate(from, cost), Vector128.AddSaturate(Vector128.Load(above + at), delete))
                    .Store(here + at);
            }
        }
    }
}
