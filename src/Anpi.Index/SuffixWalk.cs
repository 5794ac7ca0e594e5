using System.Runtime.CompilerServices;

namespace Anpi.Index;

/// <summary>
/// DP from the root of a suffix array seen as a tree, pruned by a threshold (Katsurada, section 3). It finds the start
/// of every match within the threshold. It departs from the paper in one way: a branch with only a few suffixes is
/// returned whole, since verifying them is cheaper than walking on.
/// </summary>
internal sealed class SuffixWalk(Keyword keyword, int smallBranch)
{
    private readonly int _height = keyword.Length + 1;

    // A column for each depth, after two that stand for the empty text. A match is at most twice the keyword's length.
    private readonly int[] _columns = new int[(2 * keyword.Length + 4) * (keyword.Length + 1)];

    public Keyword Keyword => keyword;

    /// <param name="work">The suffixes that may still be read; counted down.</param>
    /// <returns>False when the work ran out first.</returns>
    public bool Find(Segment segment, int threshold, List<int> starts, ref long work)
    {
        _columns.AsSpan(0, _height).Fill(Keyword.Never);
        for (int row = 0, deleted = 0; row < _height; deleted += row < keyword.Length ? keyword.Deletion[row] : 0, row++)
        {
            _columns[_height + row] = deleted;
        }

        return Descend(segment, threshold, 0, segment.Shape.Suffixes, 0, starts, ref work);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Descend(Segment segment, int threshold, int low, int high, int depth, List<int> starts, ref long work)
    {
        if (high - low <= smallBranch || _columns[(depth + 2) * _height - 1] <= threshold)
        {
            work -= high - low;
            for (int rank = low; rank < high && work >= 0; rank++)
            {
                starts.Add(segment.Suffix(rank));
            }

            return work >= 0;
        }

        for (int end; low < high; low = end)
        {
            byte symbol = segment.Symbol(segment.Suffix(low) + depth);
            end = low + 1;
            for (int limit = high; end < limit; work--)
            {
                int middle = (end + limit) >>> 1;
                (end, limit) = segment.Symbol(segment.Suffix(middle) + depth) == symbol ? (middle + 1, limit) : (end, middle);
            }

            if (symbol != Transcript.Separator && Step(depth, symbol) <= threshold && !Descend(segment, threshold, low, end, depth + 1, starts, ref work))
            {
                return false;
            }
        }

        return work >= 0;
    }

    /// <summary>Fills the next column, and returns the least cost that any longer text can reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Step(int depth, byte symbol)
    {
        Span<int> older = _columns.AsSpan(depth * _height, _height), old = _columns.AsSpan((depth + 1) * _height, _height), column = _columns.AsSpan((depth + 2) * _height, _height);
        int least = column[0] = Keyword.Never;
        for (int row = 1; row < _height; row++)
        {
            // The start is fixed, so nothing is inserted before the first position.
            int from = row == 1 ? old[0] : Math.Min(old[row - 1], older[row - 1] + keyword.Insertion);
            column[row] = Math.Min(from + keyword.Substitution(row - 1)[symbol], column[row - 1] + keyword.Deletion[row - 1]);
            least = Math.Min(least, Math.Min(column[row], old[row] + keyword.Insertion));
        }

        return least;
    }
}
