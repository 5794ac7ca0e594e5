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
            byte[] unit =
            [
                .. Enumerable
                    .Range(0, random.Next(1, round % 2 == 0 ? 6 : 200))
                    .Select(_ => (byte)random.Next(1 + seed)),
            ];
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
        (var random, int alphabet) = (new Random(seed), seed % 2 == 0 ? 5 : Keyword.Alphabet - 1);
        (byte[][] documents, Transcript transcript, Segment segment) = Corpus(random, alphabet, count: 500);
        int found = 0;
        for (int round = 0; round < 12; round++)
        {
            Keyword keyword = Mangled(random, documents);
            int threshold = Math.Min(keyword.MaxThreshold, random.Next(45));
            Candidate[] expected = Naive(keyword, documents, threshold);
            found += expected.Length;
            Candidate[] Run(Action<Shortlist> search)
            {
                var shortlist = new Shortlist(documents.Length, threshold, Keyword.Never);
                search(shortlist);
                return shortlist.Best();
            }

            int pieces = random.Next(1, 1 + keyword.Length / 3);
            var division = new Division(
                pieces,
                Required: Math.Min(pieces, random.Next(1, 3)),
                SmallBranch: random.Next(2) * 20
            );
            bool indexed = false;
            Assert.Equal(expected, Run(shortlist => Widening([keyword], shortlist).Scan([transcript])));
            Assert.Equal(expected, Run(shortlist => Widening([keyword], shortlist).Scan([segment])));
            Candidate[] byIndex = Run(shortlist =>
                indexed = new KeywordSearch(keyword, shortlist).Search(segment, threshold, division, work: int.MaxValue)
            );
            Assert.Equal(indexed ? expected : [], byIndex);
            Assert.True(indexed || threshold > 20);
        }

        Assert.True(found > 0);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Widening_thresholds_end_with_the_best_documents_for_any_of_the_keywords(int seed)
    {
        var random = new Random(seed);
        (byte[][] documents, _, Segment segment) = Corpus(random, alphabet: 30, count: 4000, cachedPages: 100);
        for (int page = 0; page * Segment.PageSize / 3 < segment.Shape.Suffixes; page++)
        {
            // An index that is not in memory would lose to the scan of so small a text.
            _ = segment.Suffix(page * Segment.PageSize / 3);
        }

        long before = segment.Work;
        for (int round = 0; round < 4; round++)
        {
            (Keyword[] keywords, int size, int beam) = (
                [.. Enumerable.Range(0, 1 + round % 2).Select(_ => Mangled(random, documents))],
                random.Next(1, 20),
                random.Next(20)
            );
            Candidate[] all =
            [
                .. keywords
                    .SelectMany(keyword => Naive(keyword, documents, Math.Min(60, keyword.MaxThreshold)))
                    .OrderBy(found => (found.Cost, -found.Id))
                    .DistinctBy(found => found.Id),
            ];
            var shortlist = new Shortlist(size, 60, beam);
            Widening(keywords, shortlist).Search([segment]);
            Assert.Equal(all.Where(candidate => candidate.Cost <= all[0].Cost + beam).Take(size), shortlist.Best());
        }

        Assert.True(segment.Work > before);
    }

    [Fact]
    public void A_deleted_document_does_not_narrow_the_beam()
    {
        var shortlist = new Shortlist(5, threshold: 100, beam: 10, exists: id => id != 1);
        Array.ForEach<(int Id, int Cost)>([(1, 0), (2, 30), (3, 41)], document =>
            shortlist.Add(document.Id, document.Cost)
        );
        Assert.Equal([1, 2], shortlist.Best().Select(candidate => candidate.Id));
    }

    [Fact]
    public void A_scan_allocates_nothing_for_its_pages_and_keeps_no_more_of_them_than_its_budget()
    {
        var random = new Random(1);
        int reads = 0;
        (byte[][] documents, _, Segment segment) = Corpus(
            random,
            alphabet: 30,
            count: 20_000,
            cachedPages: 12,
            onRead: () => reads++
        );
        WideningSearch search = Widening([Mangled(random, documents)], new Shortlist(5, threshold: -1, beam: 0));
        search.Scan([segment]);
        (long allocated, reads) = (GC.GetAllocatedBytesForCurrentThread(), 0);
        search.Scan([segment]);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 200);
        Assert.InRange(segment.TextPages - reads, 8, 12);
    }

    [Fact]
    public void The_corrected_score_allows_a_long_keyword_more_errors_a_phone()
    {
        Assert.Equal(0.8, LengthCorrection.Score(cost: 16, length: 16), tolerance: 1e-9);
        Assert.Equal(
            [2, 16],
            [LengthCorrection.Threshold(0.8, 4), LengthCorrection.Threshold(0.8, 16)],
            (double a, double b) => Math.Abs(a - b) < 1e-9
        );
    }

    [Fact]
    public void No_match_runs_from_one_document_into_the_next()
    {
        var transcript = new Transcript();
        transcript.Add(1, [1, 2, 3]);
        transcript.Add(2, [4, 5, 6]);
        var shortlist = new Shortlist(5, threshold: 20, Keyword.Never);
        new KeywordSearch(
            new Keyword(6, (at, symbol) => symbol == at + 1 ? 0 : 10, _ => 10, insertion: 1),
            shortlist
        ).Scan(transcript);
        Assert.Empty(shortlist.Best());
    }

    private static WideningSearch Widening(Keyword[] keywords, Shortlist shortlist) =>
        new(keywords, shortlist, step: 5, new Deadline(TimeSpan.MaxValue));

    /// <summary>By default the cache is so small that pages are evicted all the time.</summary>
    private static (byte[][], Transcript, Segment) Corpus(
        Random random,
        int alphabet,
        int count,
        int cachedPages = 1,
        Action? onRead = null
    )
    {
        byte[][] documents =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    Enumerable.Range(0, random.Next(80)).Select(_ => (byte)random.Next(1, alphabet + 1)).ToArray()
                ),
        ];
        var transcript = new Transcript();
        for (int n = 0; n < count; n++)
        {
            transcript.Add(Id(n), documents[n]);
        }

        (SegmentShape shape, IEnumerable<byte[]> built) = Segment.Build(transcript);
        byte[][] pages = [.. built];
        void Read(int page, Span<byte> into)
        {
            onRead?.Invoke();
            pages[page].CopyTo(into);
        }

        return (documents, transcript, new Segment(shape, Read, new PageCache(cachedPages * Segment.PageSize)));
    }

    private static long Id(int document) => 5_000_000_000 + 3 * document;

    private static Keyword Mangled(Random random, byte[][] documents)
    {
        byte[] source = random.GetItems([.. documents.Where(document => document.Length > 20)], 1)[0];
        byte[] symbols =
        [
            .. source
                .Skip(random.Next(2) * (source.Length - 18))
                .Take(random.Next(7, 19))
                .SelectMany(symbol =>
                    random.Next(14) switch
                    {
                        0 => [],
                        1 => [symbol, 1],
                        2 => [2],
                        _ => new[] { symbol },
                    }
                ),
        ];
        return new Keyword(
            symbols.Length,
            (at, symbol) => symbol == symbols[at] ? 0 : random.Next(5, 20),
            _ => random.Next(8, 20),
            random.Next(4, 15)
        );
    }

    private static Candidate[] Naive(Keyword keyword, byte[][] documents, int threshold) =>
        [
            .. documents
                .Select(
                    (text, n) =>
                    {
                        int[,] cost = new int[keyword.Length + 1, text.Length + 1];
                        for (int i = 1; i <= keyword.Length; i++)
                        {
                            for (int j = 0; j <= text.Length; j++)
                            {
                                int before =
                                    j == 0
                                        ? 9999
                                        : Math.Min(
                                            cost[i - 1, j - 1],
                                            j < 2 ? 9999 : cost[i - 1, j - 2] + keyword.Insertion
                                        ) + keyword.Substitution(i - 1)[text[j - 1]];
                                cost[i, j] = Math.Min(before, cost[i - 1, j] + keyword.Deletion[i - 1]);
                            }
                        }

                        return new Candidate(
                            Id(n),
                            Enumerable.Range(0, text.Length + 1).Min(j => cost[keyword.Length, j])
                        );
                    }
                )
                .Where(candidate => candidate.Cost <= threshold)
                .OrderBy(candidate => (candidate.Cost, -candidate.Id)),
        ];
}
