using System.Runtime.CompilerServices;

namespace Anpi.Index;

/// <summary>
/// Sorts a text's suffixes into the entries that <see cref="Prefix"/> describes. It goes over the text once for each batch
/// of first symbols, so that a segment of any size is sorted in 4 MB beside its text.
/// </summary>
internal sealed class SuffixSorter(Transcript text, SuffixStarts starts, int batchEntries = 1 << 19)
{
    // A suffix's bucket is its first two symbols.
    private const int Buckets = 1 << 2 * Prefix.SymbolBits;

    /// <summary>In rising order. An entry comes twice where a page holds the same symbols twice.</summary>
    public IEnumerable<ArraySegment<ulong>> Batches()
    {
        int[] sizes = BucketSizes();
        ulong[] entries = new ulong[Math.Max(sizes.Max(), Math.Min(sizes.Sum(), batchEntries))];
        for (int first = 0; first < Buckets; )
        {
            int end = first;
            int count = 0;
            while (end < Buckets && count + sizes[end] <= entries.Length)
            {
                count += sizes[end];
                end++;
            }

            Gather(first, end, entries);
            Array.Sort(entries, 0, count);
            yield return new ArraySegment<ulong>(entries, 0, count);
            first = end;
        }
    }

    private static int BucketAt(ReadOnlySpan<byte> symbols, int at) =>
        symbols[at] << Prefix.SymbolBits | symbols[at + 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] BucketSizes()
    {
        int[] sizes = new int[Buckets];
        foreach (byte[] page in text.Pages)
        {
            ReadOnlySpan<byte> symbols = new TextPage(page).Text;
            for (int at = 0; at < symbols.Length - 1; at++)
            {
                sizes[BucketAt(symbols, at)] += starts.At(symbols, at) ? 1 : 0;
            }
        }

        return sizes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int firstBucket, int endBucket, ulong[] entries)
    {
        int count = 0;
        for (int page = 0; page < text.PageCount; page++)
        {
            ReadOnlySpan<byte> symbols = new TextPage(text.Pages[page]).Text;
            for (int at = 0; at < symbols.Length - 1; at++)
            {
                bool isInBatch = (uint)(BucketAt(symbols, at) - firstBucket) < endBucket - firstBucket;
                if (isInBatch && starts.At(symbols, at))
                {
                    entries[count++] = Prefix.Of(symbols[at..]).First | (uint)page;
                }
            }
        }
    }
}
