using Anpi.Index;

namespace Anpi.Tests;

public class IndexTests
{
    private static readonly Deadline Never = new(TimeSpan.MaxValue);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Suffixes_are_stored_in_the_order_that_plain_sorting_gives(int seed)
    {
        var corpus = new Corpus(seed, alphabet: 2 + 9 * seed, count: 300);
        SortedSet<ulong> sorted = [];
        foreach ((int page, byte[] bytes) in corpus.Text.Pages.Index())
        {
            byte[] text = [0, .. new TextPage(bytes).Text, .. new byte[Prefix.MaxLength]];
            foreach (
                int at in Enumerable
                    .Range(1, text.Length - 1)
                    .Where(at => text[at] != 0 && Corpus.Begins(text[at - 1], text[at]))
            )
            {
                ulong symbols = text[at..(at + Prefix.MaxLength)].Aggregate(0UL, (key, symbol) => key * 64 + symbol);
                sorted.Add(symbols * Segment.MaxTextPages + (ulong)page);
            }
        }

        List<ulong> stored = [];
        ulong[] entries = new ulong[SuffixPage.MaxEntries];
        var inSmallBatches = new SuffixSorter(corpus.Text, Corpus.Starts, batchEntries: 1000);
        foreach ((byte[] page, ulong first) in SuffixPage.Encode(inSmallBatches.Batches()))
        {
            stored.AddRange(entries[..SuffixPage.Decode(page, entries)]);
            Assert.Equal(first, entries[0]);
        }

        Assert.Equal(sorted, stored);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_scans_find_what_the_naive_table_finds(int seed)
    {
        var corpus = new Corpus(seed, AlphabetFor(seed), count: 300);
        int names = 0;
        for (int round = 0; round < 8; round++)
        {
            Keyword keyword = corpus.Mangled(ofName: round % 2 == 0);
            int threshold = 6 * round;
            Candidate[] expected = corpus.Naive(keyword, threshold);
            Candidate[] inNames = [.. expected.Where(candidate => Corpus.IsName(candidate.Id))];
            names += inNames.Length;

            Assert.Equal(expected, Found(keyword, threshold, search => search.Scan([corpus.Text])));
            Assert.Equal(expected, Found(keyword, threshold, search => search.ScanText([corpus.Segment])));
            Assert.Equal(inNames, Found(keyword, threshold, search => search.ScanNames([corpus.Segment])));
        }

        Assert.True(names > 0);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_suffix_array_finds_what_the_scan_finds_under_any_division(int seed)
    {
        var random = new Random(seed);
        var corpus = new Corpus(seed, AlphabetFor(seed), count: 600);
        int found = 0;
        for (int round = 0; round < 30; round++)
        {
            Keyword keyword = corpus.Mangled();
            Division[] division = [new(random.Next(50), EqualPieces(keyword, random.Next(1, 4)), random.Next(12))];
            int size = random.Next(2) == 0 ? 3 : 1000;

            Candidate[] scanned = Found(
                keyword,
                60,
                search => search.ScanText([corpus.Segment], division, Corpus.Starts),
                size
            );
            Candidate[] indexed = Found(
                keyword,
                60,
                search => search.Search([corpus.Segment], division, Corpus.Starts),
                size
            );

            Assert.Equal(scanned, indexed);
            found += indexed.Length;
        }

        Assert.True(found > 10);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void With_every_suffix_and_equation_1_a_division_loses_nothing(int seed)
    {
        var random = new Random(seed);
        var corpus = new Corpus(seed, AlphabetFor(seed), count: 300);
        var everywhere = new SuffixStarts((_, _) => true);
        List<byte[]> pages = [];
        SegmentShape shape = Segment.Build(corpus.Text, new NameText(Corpus.FirstId), everywhere, pages.Add);
        var segment = new Segment(shape, Corpus.FirstId, (page, into) => pages[page].CopyTo(into), new PageCache(0));
        int found = 0;
        for (int round = 0; round < 12; round++)
        {
            Keyword keyword = corpus.Mangled();
            int pieces = random.Next(1, 3);
            int threshold = random.Next(16);
            Division[] division = [new(threshold, EqualPieces(keyword, pieces), threshold / pieces)];

            Candidate[] expected = corpus.Naive(keyword, threshold);
            Assert.Equal(expected, Found(keyword, 60, search => search.Search([segment], division, everywhere)));
            found += expected.Length;
        }

        Assert.True(found > 0);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_short_list_ends_with_the_best_names_for_any_of_the_keywords(int seed)
    {
        var random = new Random(seed);
        var corpus = new Corpus(seed, alphabet: 12, count: 600);
        for (int round = 0; round < 4; round++)
        {
            Keyword[] keywords = [.. Enumerable.Range(0, 1 + round % 2).Select(_ => corpus.Mangled(ofName: true))];
            int size = random.Next(1, 12);
            int beam = random.Next(40);
            Candidate[] all =
            [
                .. keywords
                    .SelectMany(keyword => corpus.Naive(keyword, 70))
                    .Where(candidate => Corpus.IsName(candidate.Id))
                    .OrderBy(candidate => (candidate.Cost, -candidate.Id))
                    .DistinctBy(candidate => candidate.Id),
            ];
            var shortlist = new Shortlist(size, 70, beam);
            new TextSearch(keywords, shortlist, Never).ScanNames([corpus.Segment]);
            Assert.Equal(all.Where(candidate => candidate.Cost <= all[0].Cost + beam).Take(size), shortlist.Best());
        }
    }

    [Fact]
    public void More_reads_buy_more_pieces_and_with_none_an_exact_match_is_still_found()
    {
        var corpus = new Corpus(seed: 1, alphabet: 5, count: 3000);
        int document = Array.FindIndex(corpus.Documents, text => text.Length > 30);
        Keyword keyword = Corpus.Exact(corpus.Documents[document][5..25]);
        Division Within(int reads) =>
            new KeywordDivider([corpus.Segment], Corpus.Starts, reads).Divide(keyword, threshold: 40, doubt: 5);

        int[] pieces = [.. new List<int> { 0, 12, 1000 }.Select(reads => Within(reads).Pieces.Length)];
        Assert.Equal(1, pieces[0]);
        Assert.InRange(pieces[1], 2, pieces[2] - 1);

        Division[] frugal = [Within(0)];
        corpus.PagesRead = 0;
        Candidate[] found = Found(keyword, 40, search => search.Search([corpus.Segment], frugal, Corpus.Starts));
        Assert.Equal(new Candidate(Corpus.Id(document), 0), found[0]);
        Assert.InRange(corpus.PagesRead, 2, corpus.Text.PageCount / 5);
    }

    [Fact]
    public void A_common_word_ends_the_search_once_the_newest_matches_fill_the_list()
    {
        var corpus = new Corpus(seed: 1, alphabet: 5, count: 3000);
        Keyword keyword = Corpus.Exact([1, 2, 4]);
        Division[] whole = [new(0, [new Piece(0, 3)], 0)];

        Candidate[] found = Found(
            keyword,
            0,
            search => search.Search([corpus.Segment], whole, Corpus.Starts),
            size: 10
        );

        Assert.Equal(corpus.Naive(keyword, 0).Take(10), found);
        Assert.InRange(corpus.PagesRead, 2, corpus.Text.PageCount / 5);
    }

    [Fact]
    public void A_scan_keeps_no_more_pages_than_its_budget_and_reads_the_rest_again()
    {
        var corpus = new Corpus(seed: 1, alphabet: 30, count: 4000, cachedPages: 32);
        Keyword keyword = corpus.Mangled();
        Found(keyword, 10, search => search.ScanText([corpus.Segment]));
        corpus.PagesRead = 0;

        Found(keyword, 10, search => search.ScanText([corpus.Segment]));

        Assert.Equal(corpus.Text.PageCount - 32, corpus.PagesRead);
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

    private static int AlphabetFor(int seed) => seed % 2 == 0 ? 5 : Keyword.Alphabet - 1;

    private static Piece[] EqualPieces(Keyword keyword, int count)
    {
        int Start(int piece) => piece * keyword.Length / count;
        return [.. Enumerable.Range(0, count).Select(n => new Piece(Start(n), Start(n + 1) - Start(n)))];
    }

    private static Candidate[] Found(Keyword keyword, int threshold, Action<TextSearch> search, int size = 1000)
    {
        var shortlist = new Shortlist(size, threshold, Keyword.Never);
        search(new TextSearch([keyword], shortlist, Never));
        return shortlist.Best();
    }
}
