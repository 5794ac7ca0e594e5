using Anpi.Index;

namespace Anpi.Tests;

public class IndexTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Suffixes_are_in_the_order_that_plain_sorting_gives(int seed)
    {
        var random = new Random(seed);
        for (int round = 0; round < 200; round++)
        {
            byte[] unit = [.. Enumerable.Range(0, random.Next(1, round % 2 == 0 ? 6 : 200)).Select(_ => (byte)random.Next(1 + seed))];
            byte[] text = [.. Enumerable.Range(0, random.Next(200)).Select(n => unit[n % unit.Length])];
            int[] sorted = [.. Enumerable.Range(0, text.Length)];
            Array.Sort(sorted, (a, b) => text.AsSpan(a).SequenceCompareTo(text.AsSpan(b)));
            Assert.Equal(sorted, SuffixArray.Build(text));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_scan_and_every_division_of_the_keyword_find_what_the_naive_table_finds(int seed)
    {
        (var random, int alphabet) = (new Random(seed), seed % 2 == 0 ? 5 : 63);
        (byte[][] documents, Transcript transcript, Segment segment) = Corpus(random, alphabet, count: 500);
        int found = 0;
        for (int round = 0; round < 12; round++)
        {
            Keyword keyword = Mangled(random, documents);
            int threshold = Math.Min(keyword.MaxThreshold, random.Next(45));
            Candidate[] expected = Naive(keyword, documents, threshold);
            found += expected.Length;
            Candidate[] Run(Action<KeywordSearch> search, Division division)
            {
                var shortlist = new Shortlist(documents.Length, threshold, Keyword.Never);
                search(new KeywordSearch(keyword, shortlist, division));
                return shortlist.Best();
            }

            var division = new Division(random.Next(3, 9), Required: random.Next(1, 3), SmallBranch: random.Next(2) * 20);
            long work = long.MaxValue;
            bool indexed = false;
            Assert.Equal(expected, Run(search => search.Scan(transcript), division));
            Assert.Equal(expected, Run(search => search.Scan(segment), division));
            Candidate[] byIndex = Run(search => indexed = search.Search(segment, threshold, ref work), division);
            Assert.Equal(indexed ? expected : [], byIndex);
            Assert.True(indexed || threshold > 20);
        }

        Assert.True(found > 0);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Widening_thresholds_end_with_the_best_documents(int seed)
    {
        var random = new Random(seed);
        (byte[][] documents, _, Segment segment) = Corpus(random, alphabet: 12, count: 1500);
        for (int round = 0; round < 6; round++)
        {
            (Keyword keyword, int size, int beam) = (Mangled(random, documents), random.Next(1, 20), random.Next(40));
            Candidate[] all = Naive(keyword, documents, Math.Min(60, keyword.MaxThreshold));
            var shortlist = new Shortlist(size, 60, beam);
            WideningSearch.Run(keyword, [segment], [], shortlist, step: 5, exhaustive: false);
            Assert.Equal(all.Where(candidate => candidate.Cost <= all[0].Cost + beam).Take(size), shortlist.Best());
        }
    }

    [Fact]
    public void No_match_runs_from_one_document_into_the_next()
    {
        var transcript = new Transcript();
        transcript.Add(1, [1, 2, 3]);
        transcript.Add(2, [4, 5, 6]);
        var shortlist = new Shortlist(5, threshold: 20, Keyword.Never);
        new KeywordSearch(new Keyword(6, (at, symbol) => symbol == at + 1 ? 0 : 10, _ => 10, insertion: 1), shortlist, new Division(6, 1, 0)).Scan(transcript);
        Assert.Empty(shortlist.Best());
    }

    /// <summary>The cache is two pages, so that they are evicted all the time.</summary>
    private static (byte[][], Transcript, Segment) Corpus(Random random, int alphabet, int count)
    {
        byte[][] documents = [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, random.Next(80)).Select(_ => (byte)random.Next(1, alphabet + 1)).ToArray())];
        var transcript = new Transcript();
        for (int n = 0; n < count; n++)
        {
            transcript.Add(Id(n), documents[n]);
        }

        (SegmentShape shape, byte[][] pages) = Segment.Build(transcript);
        return (documents, transcript, new Segment(shape, (page, into) => pages[page].CopyTo(into), new PageCache(3 * Segment.PageSize)));
    }

    private static long Id(int document) => 5_000_000_000 + 3 * document;

    private static Keyword Mangled(Random random, byte[][] documents)
    {
        byte[] source = random.GetItems([.. documents.Where(document => document.Length > 20)], 1)[0];
        byte[] symbols = [.. source.Skip(random.Next(2) * (source.Length - 18)).Take(random.Next(7, 19)).SelectMany(symbol => random.Next(14) switch { 0 => [], 1 => [symbol, 1], 2 => [2], _ => new[] { symbol } })];
        return new Keyword(symbols.Length, (at, symbol) => symbol == symbols[at] ? 0 : random.Next(5, 20), _ => random.Next(8, 20), random.Next(4, 15));
    }

    private static Candidate[] Naive(Keyword keyword, byte[][] documents, int threshold) => [.. documents.Select((text, n) =>
    {
        int[,] cost = new int[keyword.Length + 1, text.Length + 1];
        for (int i = 1; i <= keyword.Length; i++)
        {
            for (int j = 0; j <= text.Length; j++)
            {
                int before = j == 0 ? 9999 : Math.Min(cost[i - 1, j - 1], j < 2 ? 9999 : cost[i - 1, j - 2] + keyword.Insertion) + keyword.Substitution(i - 1)[text[j - 1]];
                cost[i, j] = Math.Min(before, cost[i - 1, j] + keyword.Deletion[i - 1]);
            }
        }

        return new Candidate(Id(n), Enumerable.Range(0, text.Length + 1).Min(j => cost[keyword.Length, j]));
    }).Where(candidate => candidate.Cost <= threshold).OrderBy(candidate => (candidate.Cost, -candidate.Id))];
}
