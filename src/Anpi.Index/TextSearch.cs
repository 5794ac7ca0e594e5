namespace Anpi.Index;

/// <summary>
/// Fills one shortlist with the matches of one or more keywords. A page is read once, however many keywords there are.
/// Segments are given newest first, so that a deadline leaves out the oldest.
/// </summary>
public sealed class TextSearch(IReadOnlyList<Keyword> keywords, Shortlist shortlist, Deadline deadline)
{
    private readonly KeywordSearch[] _searches = [.. keywords.Select(keyword => new KeywordSearch(keyword, shortlist))];

    /// <summary>For text that is in no segment.</summary>
    public void Scan(IEnumerable<Transcript> transcripts)
    {
        foreach (Transcript transcript in transcripts.TakeWhile(_ => deadline.Allows()))
        {
            Array.ForEach(_searches, search => search.Scan(transcript));
        }
    }

    /// <summary>All the text, at the shortlist's full threshold.</summary>
    public void ScanText(IReadOnlyList<Segment> segments)
    {
        foreach (Segment segment in segments)
        {
            segment.ScanText(deadline, page => Scan(page, segment));
        }
    }

    /// <summary>The names, at the shortlist's full threshold. Repeats are looked up last, when few can still get in.</summary>
    public void ScanNames(IReadOnlyList<Segment> segments)
    {
        List<(Segment Segment, Label Label, int Cost)> repeated = [];
        foreach (Segment segment in segments)
        {
            segment.ScanNames(deadline, page => Scan(page, segment));
            foreach (KeywordSearch search in _searches)
            {
                repeated.AddRange(search.Repeated.Select(match => (segment, match.Label, match.Cost)));
                search.Repeated.Clear();
            }
        }

        shortlist.Trim();
        var cheapestFirst = repeated.OrderBy(match => match.Cost).DistinctBy(match => (match.Segment, match.Label));
        foreach ((Segment segment, Label label, int cost) in cheapestFirst)
        {
            if (shortlist.Admits(segment.FirstId + label.Offset, cost) && deadline.Allows())
            {
                AddRepeats(segment, label, cost);
            }
        }
    }

    /// <summary>All the text, through the suffix arrays.</summary>
    /// <param name="divisions">One for each keyword.</param>
    public void Search(IReadOnlyList<Segment> segments, IReadOnlyList<Division> divisions, SuffixStarts starts)
    {
        DividedSearch[] searches = Divided(divisions, starts);
        var suffixes = new SuffixArray();
        foreach (Segment segment in segments.TakeWhile(_ => deadline.Allows()))
        {
            shortlist.Trim();
            if (!Verify(segment, Places(segment, searches, suffixes)))
            {
                return;
            }
        }
    }

    /// <summary>Gives what <see cref="Search"/> does, by a scan.</summary>
    public void ScanText(IReadOnlyList<Segment> segments, IReadOnlyList<Division> divisions, SuffixStarts starts)
    {
        DividedSearch[] searches = Divided(divisions, starts);
        foreach (Segment segment in segments)
        {
            segment.ScanText(deadline, page =>
            {
                foreach (DividedSearch search in searches)
                {
                    search.Scan(page, segment.FirstId);
                }
            });
        }
    }

    /// <summary>For each page of the text, the prefixes in it that begin a piece. It is null where there are none.</summary>
    private static List<Seed>?[] Places(Segment segment, DividedSearch[] searches, SuffixArray suffixes)
    {
        var places = new List<Seed>?[segment.Shape.TextPages];
        List<int> pages = [];
        foreach (DividedSearch search in searches)
        {
            foreach (Prefix prefix in search.FindPieces(suffixes, segment))
            {
                var seed = new Seed(search, prefix);
                pages.Clear();
                suffixes.AddTextPages(segment, prefix, pages);
                foreach (int page in pages)
                {
                    List<Seed> seeds = places[page] ??= [];
                    if (seeds.Count == 0 || !ReferenceEquals(seeds[^1], seed))
                    {
                        seeds.Add(seed);
                    }
                }
            }
        }

        return places;
    }

    /// <returns>False once nothing older can get in, as when a common word has filled the shortlist with exact matches.</returns>
    private bool Verify(Segment segment, List<Seed>?[] places)
    {
        for (int number = places.Length - 1; number >= 0; number--)
        {
            if (places[number] is not { } seeds)
            {
                continue;
            }

            TextPage page = segment.TextPage(number);
            long newestId = segment.FirstId + page.LabelOf(page.Documents - 1).Offset;
            if (!shortlist.Admits(newestId, cost: 0) || !deadline.Allows())
            {
                return false;
            }

            foreach (Seed seed in seeds)
            {
                seed.Search.Verify(page, segment.FirstId, seed.Prefix);
            }
        }

        return true;
    }

    private DividedSearch[] Divided(IReadOnlyList<Division> divisions, SuffixStarts starts) =>
        [.. keywords.Zip(divisions, (keyword, division) => new DividedSearch(keyword, division, starts, shortlist))];

    private void Scan(TextPage page, Segment segment)
    {
        foreach (KeywordSearch search in _searches)
        {
            search.Scan(page, segment.FirstId);
        }
    }

    private void AddRepeats(Segment segment, Label label, int cost)
    {
        foreach (long id in segment.Repeats(label.Repeats).TakeWhile(id => shortlist.Admits(id, cost)))
        {
            shortlist.Add(id, cost);
        }
    }

    private sealed record Seed(DividedSearch Search, Prefix Prefix);
}
