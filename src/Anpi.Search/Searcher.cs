using Anpi.Archive;
using Anpi.Index;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>Answers questions over one archive, from the size of the archive to the playlist. For one thread.</summary>
public sealed class Searcher(
    DataFolder data,
    Database database,
    Judge judge,
    SearchLimits limits,
    LatestText? latest = null
)
{
    public const int MaxHits = 1000;

    private readonly Messages _messages = new(database);
    private readonly Extents _extents = new();
    private readonly SoundSearch _bySound = new(
        database,
        judge,
        limits,
        new FirstPass(data, database, limits.CacheBytes)
    );
    private readonly Chronology _chronology = new(data);

    /// <summary>Leaves out imported messages, which a speaker cannot play.</summary>
    public bool SoundOnly { get; init; }

    /// <param name="wanted">At least this many hits are returned when there are that many candidates.</param>
    /// <param name="now">For a request that names a time.</param>
    public Answer Search(Question question, int wanted = 0, bool exhaustive = false, Moment? now = null)
    {
        Deadline deadline = NewDeadline();
        Answer answer = Run(
            question,
            () => new SearchScope(SizeWithBacklog(), deadline, IdRange.All, wanted, exhaustive),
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
        Run(question, () => new SearchScope(size, NewDeadline(), ids), now: null);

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

    private static IEnumerable<Match> Matches(Message[] messages, PosteriorMatcher[] matchers) =>
        messages.Select(message => Match.Best(message, matchers)).OfType<Match>();

    /// <summary>Judging costs far more than aligning, and the judge gives under 5% to an inexact match that is no likelier than chance.</summary>
    private static bool CouldBeNews(Match match) => match.Score > 0 || match.IsExact;

    private Deadline NewDeadline() => new(TimeSpan.FromMilliseconds(limits.Milliseconds));

    /// <param name="scopeOf">It is asked within the search's transaction.</param>
    private Answer Run(Question question, Func<SearchScope> scopeOf, Moment? now)
    {
        Answer answer = database.Read(() =>
        {
            SearchScope scope = scopeOf();
            Answer byName = FamiliarSearch.Run(question, name =>
                _bySound.Run(judge.Seek(name, latest?.ListedNames), scope)
            );
            return WithPlaylist(byName, question, now);
        });
        _bySound.ReportDamage();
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
        hits = PlaceAndTime.Order(hits, question, judge, (message, period) => WasBroadcastIn(message, period, now));
        return answer with { Hits = hits, Playlist = Playlist.Of(hits, new Surroundings(_messages), _chronology) };
    }
}
