using Anpi.Index;

namespace Anpi.Tests;

/// <summary>Random documents as a segment, with keywords near them and the naive way to find those.</summary>
internal sealed class Corpus
{
    public const long FirstId = 5_000_000_000;

    private readonly Random _random;

    /// <param name="cachedPages">By default nothing is kept.</param>
    public Corpus(int seed, int alphabet, int count, int cachedPages = 0)
    {
        _random = new Random(seed);
        byte[] Document(int n) => _random.GetItems<byte>([.. Symbols(alphabet)], _random.Next(n % 50 == 0 ? 2500 : 80));
        Documents = [.. Enumerable.Range(0, count).Select(Document)];

        // Every tenth document is a name, and some of them recur.
        byte[][] recurring = [.. Documents.Where(text => text.Length is > 20 and < 80).Take(5)];
        var names = new NameText(FirstId);
        for (int n = 0; n < count; n++)
        {
            Documents[n] = n % 20 == 10 ? recurring[_random.Next(recurring.Length)] : Documents[n];
            Text.Add(Id(n), Documents[n]);
            if (IsName(Id(n)))
            {
                names.Add(Id(n), Documents[n]);
            }
        }

        List<byte[]> pages = [];
        SegmentShape shape = Segment.Build(Text, names, Starts, pages.Add);
        byte[] stored = [.. pages.SelectMany(page => page)];
        void Read(int page, Span<byte> into)
        {
            PagesRead += into.Length / Page.Size;
            stored.AsSpan(page * Page.Size, into.Length).CopyTo(into);
        }

        Segment = new Segment(shape, FirstId, Read, new PageCache(cachedPages * Page.Size));
    }

    public static SuffixStarts Starts { get; } = new(Begins);

    public byte[][] Documents { get; }

    public Transcript Text { get; } = new(FirstId);

    public Segment Segment { get; }

    public int PagesRead { get; set; }

    public static long Id(int document) => FirstId + 3 * document;

    public static bool IsName(long id) => (id - FirstId) % 30 == 0;

    public static bool Begins(int before, int symbol) => symbol % 3 != 0 || before % 2 == 0;

    public static Keyword Exact(byte[] symbols) =>
        new(symbols.Length, (at, symbol) => symbol == symbols[at] ? 0 : 12, _ => 12, insertion: 12);

    /// <summary>A stretch of some document with a few errors, and random costs.</summary>
    public Keyword Mangled(bool ofName = false)
    {
        byte[][] sources = [.. Documents.Where((text, n) => text.Length > 20 && (!ofName || IsName(Id(n))))];
        byte[] source = sources[_random.Next(sources.Length)];
        byte[] Misheard(byte symbol) =>
            _random.Next(20) switch
            {
                0 => [],
                1 => [symbol, 1],
                2 => [2],
                _ => [symbol],
            };

        int[] places = [0, source.Length - 18, _random.Next(source.Length - 18)];
        byte[] symbols = [.. source.Skip(places[_random.Next(3)]).Take(_random.Next(9, 19)).SelectMany(Misheard)];
        return new Keyword(
            symbols.Length,
            (at, symbol) => symbol == symbols[at] ? 0 : _random.Next(5, 20),
            _ => _random.Next(12) == 0 ? 0 : _random.Next(8, 20),
            _random.Next(4, 15)
        );
    }

    /// <summary>Cheapest first, and the later of equals first.</summary>
    public Candidate[] Naive(Keyword keyword, int threshold) =>
        [
            .. Documents
                .Select((text, n) => new Candidate(Id(n), LeastCost(keyword, text)))
                .Where(candidate => candidate.Cost <= Math.Min(threshold, keyword.MaxThreshold))
                .OrderBy(candidate => (candidate.Cost, -candidate.Id)),
        ];

    private static IEnumerable<byte> Symbols(int alphabet) => Enumerable.Range(1, alphabet).Select(n => (byte)n);

    private static int LeastCost(Keyword keyword, byte[] text)
    {
        const int Impossible = 9999;
        int[] above = new int[text.Length + 1];
        for (int position = 0; position < keyword.Length; position++)
        {
            int[] row = [.. above.Select(cost => cost + keyword.Deletion[position])];
            for (int end = 1; end <= text.Length; end++)
            {
                int afterInsertion = end < 2 ? Impossible : above[end - 2] + keyword.Insertion;
                int matched = Math.Min(above[end - 1], afterInsertion) + keyword.Substitution(position)[text[end - 1]];
                row[end] = Math.Min(row[end], matched);
            }

            above = row;
        }

        return above.Min();
    }
}
