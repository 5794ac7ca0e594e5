using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Anpi.Index;

/// <summary>
/// A page of the suffix array: the number of its entries, and then each one's distance from the one before, in groups of
/// seven bits. An entry takes under three bytes.
/// </summary>
internal static class SuffixPage
{
    public const int MaxEntries = Page.Content;

    private const int LongestEntry = 10;

    /// <returns>Each page with its first entry. Equal entries are stored once.</returns>
    public static IEnumerable<(byte[] Page, ulong First)> Encode(IEnumerable<ArraySegment<ulong>> batches)
    {
        var open = new OpenPage();
        foreach (ArraySegment<ulong> batch in batches)
        {
            for (int at = open.Fill(batch); at < batch.Count; at += open.Fill(batch[at..]))
            {
                yield return open.Close();
                open = new OpenPage();
            }
        }

        if (open.Count > 0)
        {
            yield return open.Close();
        }
    }

    /// <returns>The number of entries.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Decode(ReadOnlySpan<byte> page, Span<ulong> entries)
    {
        int count = BinaryPrimitives.ReadUInt16LittleEndian(page);
        int at = sizeof(ushort);
        ulong entry = 0;
        foreach (ref ulong decoded in entries[..count])
        {
            int shift = 0;
            for (; page[at] >= 0x80; shift += 7)
            {
                entry += (ulong)(page[at++] & 0x7F) << shift;
            }

            entry += (ulong)page[at++] << shift;
            decoded = entry;
        }

        return count;
    }

    private sealed class OpenPage
    {
        private readonly byte[] _bytes = new byte[Page.Size];
        private int _length = sizeof(ushort);
        private ulong _first;
        private ulong _last;

        public int Count { get; private set; }

        /// <returns>How many of the entries it had room for.</returns>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Fill(ReadOnlySpan<ulong> entries)
        {
            for (int n = 0; n < entries.Length; n++)
            {
                if (entries[n] == _last)
                {
                    continue;
                }

                if (_length + LongestEntry > Page.Content)
                {
                    return n;
                }

                Append(entries[n]);
            }

            return entries.Length;
        }

        public (byte[] Page, ulong First) Close()
        {
            BinaryPrimitives.WriteUInt16LittleEndian(_bytes, (ushort)Count);
            return (_bytes, _first);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Append(ulong entry)
        {
            ulong distance = entry - _last;
            for (; distance >= 0x80; distance >>= 7)
            {
                _bytes[_length++] = (byte)(distance | 0x80);
            }

            _bytes[_length++] = (byte)distance;
            _first = Count == 0 ? entry : _first;
            _last = entry;
            Count++;
        }
    }
}
