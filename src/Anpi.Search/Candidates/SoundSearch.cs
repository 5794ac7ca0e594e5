using Anpi.Archive;
using Anpi.Index;

namespace Anpi.Search;

/// <summary>Finds one name by its sound: the first pass picks candidates, their posteriors order them, and the judge ranks the best. For one thread.</summary>
internal sealed class SoundSearch(Database database, Judge judge, SearchLimits limits, FirstPass firstPass)
{
    public const int Candidates = 200;
    public const int JudgedAtLeast = 24;

    // When this many are found, repeats of one message may have crowded another out, so the search is made wider.
    private const int Crowded = 50;
    private const int CrowdedCandidates = 3000;

    // A match that ends at a title or a pause is likelier to be a whole name, so it is judged sooner. Set by judgement.
    private const double NameEndNats = 3;

    private readonly Messages _messages = new(database);

    /// <summary>To be called within a <see cref="Database.Read"/>. The answer has no playlist yet.</summary>
    public Answer Run(Sought sought, SearchScope scope)
    {
        Question question = sought.Question;
        Answer answer = AsWidelyAsNeeded(sought, scope);
        if (!question.Spoken || sought.Likeliest is not var (name, probability))
        {
            return answer;
        }

        bool isFirstHearing = question is { Intent: Intent.Search, Earlier: [] };
        return answer with
        {
            Understood = (name.ToString(), probability),
            AsksAgain = isFirstHearing && probability < Sought.Sure && answer.Verdict != Verdict.Found,
        };
    }

    /// <inheritdoc cref="FirstPass.ReportDamage"/>
    public void ReportDamage() => firstPass.ReportDamage();

    /// <summary>The candidates that still exist, by the score of their posteriors, best first and the later of equals first.</summary>
    public long[] Rescored(PosteriorMatcher[] matchers, Candidate[] candidates)
    {
        var scores = new List<(double Score, long Id)>(candidates.Length);
        foreach (Candidate candidate in candidates)
        {
            TemperedSlots recognised = matchers[0].Message.Fill([]);
            TemperedSlots imported = matchers[0].ForBestPhones.Message.Fill([]);
            _messages.ReadSlots(candidate.Id, recognised, imported);
            bool hasAudio = imported.Slots.IsEmpty;
            TemperedSlots message = hasAudio ? recognised : imported;
            if (ReadingFit.Best(message, matchers, hasAudio) is { } fit)
            {
                scores.Add((fit.Score + (message.MayEndName(fit.End) ? NameEndNats : 0), candidate.Id));
            }
        }

        return [.. scores.OrderDescending().Select(entry => entry.Id)];
    }

    private Answer AsWidelyAsNeeded(Sought sought, SearchScope scope)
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
    private Answer Among(int size, Sought sought, SearchScope scope)
    {
        Candidate[] candidates = firstPass.Run(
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
    private (List<Hit> Hits, bool FitsMemory) Judged(Sought sought, long[] ids, SearchScope scope)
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
}
