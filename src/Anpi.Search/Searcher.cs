using Anpi.Archive;
using Anpi.Index;

namespace Anpi.Search;

/// <summary>What one searcher may use, whatever the archive's size or the question.</summary>
public sealed record SearchLimits(
    int Megabytes = SearchLimits.DefaultMegabytes,
    int Milliseconds = SearchLimits.DefaultMilliseconds
)
{
    public const int DefaultMegabytes = 48,
        LeastMegabytes = 4,
        MostMegabytes = 4096,
        DefaultMilliseconds = 10_000,
        MostMilliseconds = 20_000;

    private const int BytesPerSlot = 72;

    /// <summary>An eighth of the memory is for the messages of an answer, and the rest for the index.</summary>
    public long Slots => ((long)Megabytes << 17) / BytesPerSlot;

    public long CacheBytes => 7L * Megabytes << 17;
}

/// <summary>Answers questions over one archive: the first pass picks candidates, their posteriors order them, and the judge ranks the best. For one thread.</summary>
public sealed class Searcher(
    DataFolder data,
    Database database,
    Judge judge,
    SearchLimits limits,
    LatestText? latest = null
)
{
    public const int MaxHits = 1000,
        Candidates = 200;

    private const int JudgedAtLeast = 12;

    // When this many are found, repeats of one message may have crowded another out, so the search is made wider.
    private const int Crowded = 50,
        CrowdedCandidates = 3000;

    private readonly Messages _messages = new(database);

    public FirstPass FirstPass { get; init; } = new(data, database, limits.CacheBytes);

    /// <param name="wanted">At least this many hits are returned when there are that many candidates.</param>
    /// <param name="now">For a request that names a time.</param>
    public Answer Search(Question question, int wanted = 0, bool exhaustive = false, Moment? now = null)
    {
        var deadline = new Deadline(TimeSpan.FromMilliseconds(limits.Milliseconds));
        Answer answer = database.Read(() =>
        {
            var coverage = Coverage.Of(data, database);
            Answer BySound(Question name) => Search(name, coverage, wanted, exhaustive, deadline);
            Answer For(Question name) =>
                latest is null ? BySound(name) : ListedSearch.Run(name, latest.ListedNames, judge, BySound);
            return Narrowing.Apply(WithFamiliar(question, For), question, judge, (message, period) =>
                now is not null && period.Holds(Recording.Of(data, message.Recording).MomentAt(message.StartMs), now)
            );
        });
        FirstPass.ReportDamage();
        return answer;
    }

    /// <summary>The candidates that still exist, by the score of their posteriors, best first and the later of equals first.</summary>
    public long[] Rescored(PosteriorMatcher[] matchers, Candidate[] candidates)
    {
        var scores = new (double Score, long Id)[candidates.Length];
        int count = 0;
        foreach (Candidate candidate in candidates)
        {
            TemperedSlots message = matchers[0].Message.Fill([]);
            if (
                _messages.ReadSlots(candidate.Id, message)
                && Match.Best(message, matchers) is (not null, double score, _)
            )
            {
                scores[count++] = (score, candidate.Id);
            }
        }

        return [.. scores.Take(count).OrderDescending().Select(entry => entry.Id)];
    }

    /// <summary>
    /// A sure nickname asks for its full name. Anything less that was spotted may be a neighbour with a like name, so it is tried
    /// only when what was heard gives nothing, and can give no more than <c>maybe</c>.
    /// </summary>
    private static Answer WithFamiliar(Question question, Func<Question, Answer> search)
    {
        if (question.Familiar is not { } familiar)
        {
            return search(question);
        }

        Answer? heard = familiar.Sure || question.Intent == Intent.NoName ? null : search(question);
        Answer? watched = heard?.Hits is [{ IsNews: true }, ..]
            ? null
            : search(
                familiar.Question with
                {
                    Readings =
                    [
                        .. familiar.Question.Readings.Select(reading =>
                            reading with
                            {
                                Guessed = reading.Guessed || !familiar.Sure,
                            }
                        ),
                    ],
                }
            ) with
            {
                Through = familiar,
            };
        return heard is null || watched?.Hits is [{ IsNews: true }, ..] ? watched! : heard;
    }

    private Answer Search(Question question, Coverage coverage, int wanted, bool exhaustive, Deadline deadline)
    {
        double hours = coverage.SearchableSeconds / 3600;
        PosteriorMatcher[] matchers = judge.Matchers(question);
        Answer Among(int size)
        {
            (List<Hit> hits, bool whole) = Judged(
                question,
                matchers,
                Rescored(matchers, FirstPass.Run(matchers, hours, size, exhaustive, deadline)),
                hours,
                Math.Max(JudgedAtLeast, wanted)
            );
            return new Answer(
                hits,
                coverage,
                Complete: whole && !deadline.CutShort && (hits.Count < size || hits[^1].Verdict != Verdict.Found)
            );
        }

        Answer first = Among(Math.Max(Candidates, wanted));
        return first.Hits.Count(hit => hit.Verdict == Verdict.Found) < Crowded ? first
            : Among(CrowdedCandidates) is var wider && wider.Hits.Count >= first.Hits.Count ? wider
            : first with { Complete = false };
    }

    /// <summary>Judges more and more of the best, for as long as the last of them are worth hearing.</summary>
    /// <returns>The hits, and false when the memory ran out first.</returns>
    private (List<Hit> Hits, bool Whole) Judged(
        Question question,
        PosteriorMatcher[] matchers,
        long[] ids,
        double hours,
        int count
    )
    {
        List<Match> matches = [];
        for (long slots = 0; ; count *= 4)
        {
            int known = matches.Count,
                next = known;
            for (; next < Math.Min(count, ids.Length) && slots < limits.Slots; next++)
            {
                matches.Add(Match.Best(_messages.Find(ids[next])!, matchers)!);
                slots += matches[^1].Message.Slots.Length;
            }

            List<Hit> hits = judge.Rank(question, matches, hours);
            HashSet<long> last = [.. ids[Math.Max(known, next - JudgedAtLeast / 2)..next]];
            if (
                next == ids.Length
                || slots >= limits.Slots
                || !hits.Exists(hit => hit.IsNews && last.Contains(hit.Message.Id))
            )
            {
                return (hits, next == ids.Length || slots < limits.Slots);
            }
        }
    }
}
