using Anpi.Archive;
using Anpi.Index;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>Answers questions over one archive: the first pass picks candidates, their posteriors order them, and the judge ranks the best. For one thread.</summary>
public sealed class Searcher(
    DataFolder data,
    Database database,
    Judge judge,
    SearchLimits limits,
    LatestText? latest = null
)
{
    public const int MaxHits = 1000;
    public const int Candidates = 200;

    internal const int JudgedAtLeast = 16;

    // When this many are found, repeats of one message may have crowded another out, so the search is made wider.
    private const int Crowded = 50;
    private const int CrowdedCandidates = 3000;

    private readonly Messages _messages = new(database);
    private readonly Extents _extents = new();

    /// <summary>Leaves out imported messages, which a speaker cannot play.</summary>
    public bool SoundOnly { get; init; }

    internal FirstPass FirstPass { get; init; } = new(data, database, limits.CacheBytes);

    /// <param name="wanted">At least this many hits are returned when there are that many candidates.</param>
    /// <param name="now">For a request that names a time.</param>
    public Answer Search(Question question, int wanted = 0, bool exhaustive = false, Moment? now = null)
    {
        Deadline deadline = NewDeadline();
        Answer answer = Run(
            question,
            () => new Scope(SizeWithBacklog(), deadline, IdRange.All, wanted, exhaustive),
            now
        );

        // The name may have been broadcast under a reading that was not tried, so the answer must not be none.
        bool mayBeMisread = question.AsksForKana && answer.Verdict == Verdict.None;
        return mayBeMisread ? answer with { Complete = false } : answer;
    }

    /// <summary>Does all that a search does, but in the newest segment alone, so that it reads little of the card.</summary>
    public void WarmUp(Question question)
    {
        long firstId = SegmentReader.Stretches(database).LastOrDefault().First;
        SearchWithin(IdRange.All with { First = firstId }, question, SizeWithBacklog());
    }

    /// <summary>It leaves out the backlog, and so needs nothing but the database.</summary>
    internal ArchiveSize Size() =>
        SizeOf(new Coverage(Coverage.Searchable(Progress.All(database).Values), BacklogSeconds: 0));

    /// <summary>What a search would answer if the archive, at its present size, had only these messages to offer.</summary>
    internal Answer SearchWithin(IdRange ids, Question question, ArchiveSize size) =>
        Run(question, () => new Scope(size, NewDeadline(), ids), now: null);

    /// <summary>Likewise, with no first pass and no limit. It has no hits when none of them could be news.</summary>
    internal Answer SearchAmong(Message[] messages, Question question, ArchiveSize size)
    {
        if (!Matches(messages, judge.Matchers(question)).Any(CouldBeNews))
        {
            return new Answer([], size.Coverage);
        }

        Sought sought = judge.Seek(question, latest?.ListedNames);
        Match[] matches = [.. Matches(messages, sought.Matchers)];
        var answer = new Answer(judge.Rank(sought, matches, size.Names), size.Coverage);
        return WithPlaylist(answer, question, now: null);
    }

    /// <summary>The candidates that still exist, by the score of their posteriors, best first and the later of equals first.</summary>
    internal long[] Rescored(PosteriorMatcher[] matchers, Candidate[] candidates)
    {
        var scores = new List<(double Score, long Id)>(candidates.Length);
        foreach (Candidate candidate in candidates)
        {
            TemperedSlots message = matchers[0].Message.Fill([]);
            bool exists = _messages.ReadSlots(candidate.Id, message);
            if (exists && ReadingFit.Best(message, matchers) is { } fit)
            {
                scores.Add((fit.Score, candidate.Id));
            }
        }

        return [.. scores.OrderDescending().Select(entry => entry.Id)];
    }

    /// <summary>
    /// A sure nickname asks for its full name. Anything less that was spotted may be a neighbour with a like name, so
    /// it is tried only when what was heard gives nothing, and can give no more than <c>maybe</c>.
    /// </summary>
    private static Answer WithFamiliar(Question question, Func<Question, Answer> search)
    {
        if (question.Familiar is not { } familiar)
        {
            return search(question);
        }

        Answer Watched() => search(familiar.ToSearch()) with { Through = familiar };
        if (familiar.Sure || question.Intent == Intent.NoName)
        {
            return Watched();
        }

        Answer heard = search(question);
        if (HasNews(heard))
        {
            return heard;
        }

        Answer watched = Watched();
        return HasNews(watched) ? watched : heard;
    }

    private static bool HasNews(Answer answer) => answer.Hits is [{ IsNews: true }, ..];

    private static IEnumerable<Match> Matches(Message[] messages, PosteriorMatcher[] matchers) =>
        messages.Select(message => Match.Best(message, matchers)).OfType<Match>();

    /// <summary>Judging costs far more than aligning, and the judge gives under 5% to an inexact match that is no likelier than chance.</summary>
    private static bool CouldBeNews(Match match) => match.Score > 0 || match.IsExact;

    private Deadline NewDeadline() => new(TimeSpan.FromMilliseconds(limits.Milliseconds));

    /// <param name="scopeOf">It is asked within the search's transaction.</param>
    private Answer Run(Question question, Func<Scope> scopeOf, Moment? now)
    {
        Answer answer = database.Read(() =>
        {
            Scope scope = scopeOf();
            Answer byName = WithFamiliar(question, name => BySound(name, scope));
            return WithPlaylist(byName, question, now);
        });
        FirstPass.ReportDamage();
        return answer;
    }

    private bool WasBroadcastIn(Message message, Period period, Moment? now)
    {
        if (now is null)
        {
            return false;
        }

        Moment? then = Recording.Of(data, message.Recording).MomentAt(message.StartMs);
        return period.Holds(then, now);
    }

    private ArchiveSize SizeWithBacklog() => SizeOf(Coverage.Of(data, database, _extents));

    private ArchiveSize SizeOf(Coverage coverage) =>
        new(coverage, Judge.NamesIn(coverage.SearchableSeconds / 3600, _messages.Names()));

    private Answer WithPlaylist(Answer answer, Question question, Moment? now)
    {
        IReadOnlyList<Hit> hits = [.. answer.Hits.Where(hit => hit.Message.HasAudio || !SoundOnly)];

        // The ordering is stable, so the place that is applied last counts most.
        foreach (Reading place in Enumerable.Reverse(question.OtherPlaces))
        {
            hits = PlaceAndTime.Order(hits, question with { Place = place }, judge, (_, _) => false);
        }

        hits = PlaceAndTime.Order(hits, question, judge, (message, period) => WasBroadcastIn(message, period, now));
        return answer with { Hits = hits, Playlist = Playlist.Of(hits, new Surroundings(_messages)) };
    }

    private Answer BySound(Question question, Scope scope)
    {
        Sought sought = judge.Seek(question, latest?.ListedNames);
        Answer answer = AsWidelyAsNeeded(sought, scope);
        if (!question.Spoken || sought.Likeliest is not var (name, probability))
        {
            return answer;
        }

        bool isFirstHearing = question is { Intent: Intent.Search, Earlier: [] };
        return answer with
        {
            Understood = (name.ToString(), probability),
            AsksAgain = isFirstHearing && sought.IsUnsure && answer.Verdict != Verdict.Found,
        };
    }

    private Answer AsWidelyAsNeeded(Sought sought, Scope scope)
    {
        Answer first = Among(Math.Max(Candidates, scope.Wanted), sought, scope);
        int found = first.Hits.Count(hit => hit.Verdict == Verdict.Found);
        if (found < Crowded)
        {
            return first;
        }

        Answer wider = Among(CrowdedCandidates, sought, scope);
        return wider.Hits.Count >= first.Hits.Count ? wider : first with { Complete = false };
    }

    /// <summary>The answer from a shortlist of at most <paramref name="size"/> candidates.</summary>
    private Answer Among(int size, Sought sought, Scope scope)
    {
        Candidate[] candidates = FirstPass.Run(
            sought.Matchers,
            scope.Size.Hours,
            size,
            scope.Exhaustive,
            scope.Deadline,
            scope.Ids
        );
        long[] ids = Rescored(sought.Matchers, candidates);
        (List<Hit> hits, bool fitsMemory) = Judged(sought, ids, scope);
        bool isFullOfFound = hits.Count >= size && hits[^1].Verdict == Verdict.Found;
        bool isComplete = fitsMemory && !scope.Deadline.CutShort && !isFullOfFound;
        return new Answer(hits, scope.Size.Coverage, isComplete);
    }

    /// <summary>Judges more and more of the best, for as long as the last of them are worth hearing.</summary>
    /// <returns>The hits, and false when the memory ran out first.</returns>
    private (List<Hit> Hits, bool FitsMemory) Judged(Sought sought, long[] ids, Scope scope)
    {
        List<Match> matches = [];
        long slots = 0;
        for (int count = Math.Max(JudgedAtLeast, scope.Wanted); ; count *= 4)
        {
            int firstNew = matches.Count;
            while (matches.Count < Math.Min(count, ids.Length) && slots < limits.Slots)
            {
                Message message = _messages.Find(ids[matches.Count])!;
                matches.Add(Match.Best(message, sought.Matchers)!);
                slots += message.Slots.Length;
            }

            List<Hit> hits = judge.Rank(sought, matches, scope.Size.Names);
            if (matches.Count == ids.Length)
            {
                return (hits, FitsMemory: true);
            }

            if (slots >= limits.Slots)
            {
                return (hits, FitsMemory: false);
            }

            int firstOfLast = Math.Max(firstNew, matches.Count - JudgedAtLeast / 2);
            HashSet<long> last = [.. ids[firstOfLast..matches.Count]];
            bool lastAreWorthHearing = hits.Exists(hit => hit.IsNews && last.Contains(hit.Message.Id));
            if (!lastAreWorthHearing)
            {
                return (hits, FitsMemory: true);
            }
        }
    }

    /// <summary>What all the searches for one question share.</summary>
    private sealed record Scope(
        ArchiveSize Size,
        Deadline Deadline,
        IdRange Ids,
        int Wanted = 0,
        bool Exhaustive = false
    );
}
