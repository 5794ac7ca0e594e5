namespace Anpi.Index;

/// <summary>
/// Suffix sorting by induced sorting (SA-IS; Nong, Zhang and Chan 2009): linear time, and about 7 bytes a symbol
/// while it runs. A suffix that is a prefix of another sorts first.
/// </summary>
internal static class SuffixArray
{
    private const int Empty = -1;

    public static int[] Build(ReadOnlySpan<byte> text)
    {
        int[] suffixes = new int[text.Length];
        Sort(text, suffixes, byte.MaxValue + 1);
        return suffixes;
    }

    private static void Sort<T>(ReadOnlySpan<T> text, Span<int> suffixes, int alphabet)
        where T : unmanaged, System.Numerics.IBinaryInteger<T>
    {
        int n = text.Length;
        if (n < 2)
        {
            suffixes.Clear();
            return;
        }

        // A suffix rises when it is smaller than the next one. A valley rises while the one before it does not.
        bool[] rises = new bool[n];
        int[] ends = new int[alphabet + 1],
            next = new int[alphabet + 1];
        for (int at = n - 1; at >= 0; at--)
        {
            rises[at] = at < n - 1 && (text[at] < text[at + 1] || (text[at] == text[at + 1] && rises[at + 1]));
            ends[int.CreateTruncating(text[at]) + 1]++;
        }

        for (int symbol = 0; symbol < alphabet; symbol++)
        {
            ends[symbol + 1] += ends[symbol];
        }

        suffixes.Fill(Empty);
        ends.CopyTo(next, 0);
        for (int at = 1; at < n; at++)
        {
            if (IsValley(rises, at))
            {
                suffixes[--next[int.CreateTruncating(text[at]) + 1]] = at;
            }
        }

        Induce(text, suffixes, rises, ends, next);
        int valleys = SortValleys(text, suffixes, rises);
        suffixes[valleys..].Fill(Empty);
        ends.CopyTo(next, 0);
        for (int rank = valleys - 1; rank >= 0; rank--)
        {
            int at = suffixes[rank];
            suffixes[rank] = Empty;
            suffixes[--next[int.CreateTruncating(text[at]) + 1]] = at;
        }

        Induce(text, suffixes, rises, ends, next);
    }

    /// <summary>From valleys in the order of their stretches, to valleys in suffix order at the front. Returns their number.</summary>
    private static int SortValleys<T>(ReadOnlySpan<T> text, Span<int> suffixes, bool[] rises)
        where T : unmanaged, System.Numerics.IBinaryInteger<T>
    {
        int valleys = 0,
            names = 0,
            n = text.Length;
        foreach (int at in suffixes)
        {
            if (IsValley(rises, at))
            {
                suffixes[valleys++] = at;
            }
        }

        suffixes[valleys..].Fill(Empty);
        ReadOnlySpan<T> previous = [];
        foreach (int at in suffixes[..valleys])
        {
            int end = at + 1;
            while (end < n && !IsValley(rises, end))
            {
                end++;
            }

            // The stretch that runs into the end of the text equals no other.
            ReadOnlySpan<T> stretch = end < n ? text[at..(end + 1)] : [];
            names += stretch.IsEmpty || !stretch.SequenceEqual(previous) ? 1 : 0;
            suffixes[valleys + at / 2] = names - 1;
            previous = stretch;
        }

        if (names < valleys)
        {
            for (int from = n - 1, to = n; from >= valleys; from--)
            {
                if (suffixes[from] != Empty)
                {
                    suffixes[--to] = suffixes[from];
                }
            }

            Span<int> reduced = suffixes[^valleys..];
            Sort<int>(reduced, suffixes[..valleys], names);
            for (int at = 1, count = 0; at < n; at++)
            {
                if (IsValley(rises, at))
                {
                    reduced[count++] = at;
                }
            }

            foreach (ref int rank in suffixes[..valleys])
            {
                rank = reduced[rank];
            }
        }

        return valleys;
    }

    private static void Induce<T>(ReadOnlySpan<T> text, Span<int> suffixes, bool[] rises, int[] ends, int[] next)
        where T : unmanaged, System.Numerics.IBinaryInteger<T>
    {
        ends.CopyTo(next, 0);
        suffixes[next[int.CreateTruncating(text[^1])]++] = text.Length - 1;
        for (int rank = 0; rank < text.Length; rank++)
        {
            if (suffixes[rank] - 1 is >= 0 and int before && !rises[before])
            {
                suffixes[next[int.CreateTruncating(text[before])]++] = before;
            }
        }

        ends.CopyTo(next, 0);
        for (int rank = text.Length - 1; rank >= 0; rank--)
        {
            if (suffixes[rank] - 1 is >= 0 and int before && rises[before])
            {
                suffixes[--next[int.CreateTruncating(text[before]) + 1]] = before;
            }
        }
    }

    private static bool IsValley(bool[] rises, int at) => at > 0 && rises[at] && !rises[at - 1];
}
