namespace Anpi.Index;

/// <summary>
/// Divides keywords into as many pieces as a number of reads allows. What a piece would cost is measured, by walking the
/// largest segment for it. So a larger text gets fewer and longer pieces, and a common stretch, such as a surname, is avoided.
/// </summary>
/// <param name="segments">At least one.</param>
/// <param name="readsPerKeyword">How many pages all the pieces of one keyword may cost.</param>
public sealed class KeywordDivider(IReadOnlyList<Segment> segments, SuffixStarts starts, int readsPerKeyword)
{
    private const int ShortestPiece = 4;

    // A page of the suffix array holds about this many entries.
    private const int EntriesPerPage = 1500;

    private readonly SuffixArray _suffixes = new();
    private readonly List<int> _pages = [];
    private readonly Segment _sample = segments.MaxBy(segment => segment.Shape.TextPages)!;
    private readonly double _allPages = segments.Sum(segment => segment.Shape.TextPages);

    /// <param name="doubt">A piece may cost this much, where that is affordable. Otherwise it must be exact.</param>
    public Division Divide(Keyword keyword, int threshold, int doubt)
    {
        int pieceThreshold = Math.Min(doubt, threshold);
        Piece[] pieces = Pieces(keyword);

        // Equation 1: with this many, some piece of every match within the threshold is within its own.
        int enough = threshold / (pieceThreshold + 1) + 1;
        List<Choice> choices = Choices(keyword, pieces, pieceThreshold, enough);
        if (choices.FindLast(choice => choice.Reads <= readsPerKeyword) is { } affordable)
        {
            return new Division(threshold, affordable.Pieces, pieceThreshold);
        }

        // An exact match is found whatever that costs.
        Choice? cheapest = Choices(keyword, pieces, pieceThreshold: 0, most: 1).FirstOrDefault();
        return new Division(threshold, cheapest?.Pieces ?? [], PieceThreshold: 0);
    }

    /// <summary>The pieces that reach from one suffix of the keyword to another, or to its end.</summary>
    private Piece[] Pieces(Keyword keyword)
    {
        int[] needed = [.. Enumerable.Range(0, keyword.Length).Where(position => keyword.Deletion[position] > 0)];
        byte[] symbols = Array.ConvertAll(needed, keyword.Cheapest);
        int[] begins = [.. Enumerable.Range(0, symbols.Length).Where(at => starts.At(symbols, at))];
        int PositionOf(int at) => at < needed.Length ? needed[at] : keyword.Length;

        List<Piece> pieces = [];
        foreach (int begin in begins)
        {
            int shortest = begin == begins[0] ? Math.Min(ShortestPiece, symbols.Length - begin) : ShortestPiece;
            IEnumerable<int> ends = begins
                .Append(symbols.Length)
                .Select(end => Math.Min(end, begin + Prefix.MaxLength))
                .Where(end => end - begin >= shortest)
                .Distinct();
            pieces.AddRange(ends.Select(end => new Piece(needed[begin], PositionOf(end) - needed[begin])));
        }

        return [.. pieces];
    }

    /// <summary>For one piece, for two and so on, the cheapest that do not overlap.</summary>
    private List<Choice> Choices(Keyword keyword, Piece[] pieces, int pieceThreshold, int most)
    {
        Choice[] singles = Array.ConvertAll(pieces, piece => new Choice(
            [piece],
            Reads(keyword, piece, pieceThreshold)
        ));
        List<Choice> cheapest = [];

        // Each round holds, for each piece, the cheapest choice that ends with it.
        for (Choice[] round = singles; round.Length > 0 && cheapest.Count < most; round = Longer(round, singles))
        {
            cheapest.Add(round.MinBy(choice => (choice.Reads, -choice.Pieces.Sum(piece => piece.Length)))!);
        }

        return cheapest;
    }

    private static Choice[] Longer(Choice[] choices, Choice[] singles)
    {
        List<Choice> longer = [];
        foreach (Choice last in singles)
        {
            IEnumerable<Choice> before = choices.Where(choice => choice.Pieces[^1].End <= last.Pieces[0].Start);
            if (before.MinBy(choice => choice.Reads) is { } best)
            {
                longer.Add(new Choice([.. best.Pieces, .. last.Pieces], best.Reads + last.Reads));
            }
        }

        return [.. longer];
    }

    /// <summary>The pages that finding and verifying a piece would read in all the segments.</summary>
    private double Reads(Keyword keyword, Piece piece, int pieceThreshold)
    {
        double scale = _allPages / Math.Max(1, _sample.Shape.TextPages);
        int readsBefore = _suffixes.Reads;
        double places = 0;
        double SoFar() => places + segments.Count * (_suffixes.Reads - readsBefore);
        bool Take(Prefix prefix)
        {
            places += ByTops(prefix) ?? scale * CountInSample(prefix);
            return SoFar() <= readsPerKeyword;
        }

        new SuffixWalk(keyword.Slice(piece), pieceThreshold).Find(_suffixes, _sample, Take);
        return SoFar();
    }

    /// <summary>A common prefix shows in the tops of the arrays, in whichever segments it is common. One page may be chance.</summary>
    private double? ByTops(Prefix prefix)
    {
        int pages = segments.Sum(segment => SuffixArray.PagesUnder(segment, prefix));
        return pages > 1 ? (double)pages * EntriesPerPage : null;
    }

    private int CountInSample(Prefix prefix)
    {
        _pages.Clear();
        _suffixes.AddTextPages(_sample, prefix, _pages);
        return _pages.Count;
    }

    private sealed record Choice(Piece[] Pieces, double Reads);
}
