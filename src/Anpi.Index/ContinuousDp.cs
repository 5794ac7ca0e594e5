using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Anpi.Index;

internal readonly record struct Match(int End, int Cost);

/// <summary>
/// Finds every place where a keyword ends in a text within a cost. With at most one insertion in a row, a row of the
/// table depends on the row above alone:
/// <c>D[i,j] = min(D[i-1,j] + deletion, substitution + min(D[i-1,j-1], D[i-1,j-2] + insertion))</c>,
/// so a whole vector of columns is computed at once, in saturating bytes. Nothing is allocated while it runs.
/// </summary>
internal sealed unsafe class ContinuousDp(Keyword keyword)
{
    // Two rows and the text of a strip stay in the first-level cache of a Cortex-A53.
    private const int Strip = 4096, Lanes = 64, RowSize = Strip + 3 * Lanes;

    private readonly byte[] _rows = GC.AllocateArray<byte>(3 * RowSize + Lanes, pinned: true);

    // The last two columns of each row, carried from one strip to the next.
    private readonly ushort[] _carry = new ushort[keyword.Length];

    /// <summary>Begins a new text.</summary>
    public void Reset()
    {
        for (int row = 0, deleted = 0; row < keyword.Length; deleted += keyword.Deletion[row++])
        {
            _carry[row] = (ushort)(Math.Min(deleted, Keyword.Never) * 0x0101);
        }
    }

    /// <summary>Goes on with the next stretch of the text. Matches end at an index into that stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scan(ReadOnlySpan<byte> text, int threshold, List<Match> matches)
    {
        byte* aligned = (byte*)(((nuint)Unsafe.AsPointer(ref _rows[0]) + Lanes - 1) & ~(nuint)(Lanes - 1));
        for (int start = 0; start < text.Length; start += Strip)
        {
            int count = Math.Min(Strip, text.Length - start);
            byte* symbols = aligned, above = aligned + RowSize + Lanes, here = above + RowSize;
            text.Slice(start, count).CopyTo(new Span<byte>(symbols, count));
            new Span<byte>(above, count).Clear();
            for (int row = 0; row < keyword.Length; row++)
            {
                *(ushort*)(above - 2) = _carry[row];
                _carry[row] = Unsafe.ReadUnaligned<ushort>(above + count - 2);
                fixed (byte* costs = keyword.Substitution(row))
                {
                    Row(symbols, costs, keyword.Deletion[row], keyword.Insertion, above, here, count);
                }

                byte* swap = above;
                above = here;
                here = swap;
            }

            var last = new ReadOnlySpan<byte>(above, count);
            for (int at = 0, step; threshold >= 0 && (step = last[at..].IndexOfAnyInRange((byte)0, (byte)threshold)) >= 0; at += step + 1)
            {
                matches.Add(new Match(start + at + step, last[at + step]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Row(byte* symbols, byte* costs, byte deletion, byte insertion, byte* above, byte* here, int count)
    {
        if (Avx512Vbmi.IsSupported)
        {
            Vector512<byte> table = Vector512.Load(costs), delete = Vector512.Create(deletion), insert = Vector512.Create(insertion);
            for (nint at = 0; at < count; at += Vector512<byte>.Count)
            {
                Vector512<byte> from = Vector512.Min(Vector512.Load(above + at - 1), Avx512BW.AddSaturate(Vector512.Load(above + at - 2), insert));
                Vector512<byte> matched = Avx512BW.AddSaturate(from, Avx512Vbmi.PermuteVar64x8(table, Vector512.Load(symbols + at)));
                Vector512.Min(matched, Avx512BW.AddSaturate(Vector512.Load(above + at), delete)).Store(here + at);
            }

            return;
        }

        var tables = (Vector128.Load(costs), Vector128.Load(costs + 16), Vector128.Load(costs + 32), Vector128.Load(costs + 48));
        Vector128<byte> deleting = Vector128.Create(deletion), inserting = Vector128.Create(insertion);
        for (nint at = 0; at < count; at += Vector128<byte>.Count)
        {
            Vector128<byte> index = Vector128.Load(symbols + at);
            Vector128<byte> cost = AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.VectorTableLookup(tables, index)
                : Vector128.Shuffle(tables.Item1, index) | Vector128.Shuffle(tables.Item2, index - Vector128.Create((byte)16))
                    | Vector128.Shuffle(tables.Item3, index - Vector128.Create((byte)32)) | Vector128.Shuffle(tables.Item4, index - Vector128.Create((byte)48));
            Vector128<byte> from = Vector128.Min(Vector128.Load(above + at - 1), Vector128.AddSaturate(Vector128.Load(above + at - 2), inserting));
            Vector128.Min(Vector128.AddSaturate(from, cost), Vector128.AddSaturate(Vector128.Load(above + at), deleting)).Store(here + at);
        }
    }
}
