namespace Anpi.Search;

/// <summary>A search with the help of the manuscripts' names. A listed name that was never broadcast gains nothing from it.</summary>
internal static class ListedSearch
{
    // Below this, searching for the listed name too would not change a verdict.
    private const double LeastProbability = 0.1;
    private const int RivalledHits = 20;

    /// <param name="search">Searches the archive by sound alone.</param>
    public static Answer Run(Question question, ListedNames listedNames, Judge judge, Func<Question, Answer> search)
    {
        Answer answer = search(question);
        if (listedNames.Count == 0 || !question.Spoken)
        {
            return listedNames.Count == 0 ? answer : WithRivals(answer, question, listedNames, judge);
        }

        if (
            listedNames.Nearest(question, judge.Matchers(question), judge.Methods) is not var (name, evidence)
            || judge.IsListed(evidence) is not (>= LeastProbability and double listed)
        )
        {
            return answer;
        }

        // Either the listed name was said, and then it is as good as typed, or something else was.
        var typed = new Question([name], Spoken: false);
        Answer asListed = WithRivals(search(typed), typed, listedNames, judge);
        IEnumerable<Hit> mixed = asListed
            .Hits.Select(hit => (Hit: hit, Share: listed))
            .Concat(answer.Hits.Select(hit => (Hit: hit, Share: 1 - listed)))
            .GroupBy(part => part.Hit.Message.Id)
            .Select(parts =>
                judge.Again(
                    question,
                    parts.MaxBy(part => part.Share * part.Hit.Confidence).Hit,
                    parts.Sum(part => part.Share * part.Hit.Confidence)
                )
            );
        return answer with
        {
            Hits = Judge.Distinct(mixed),
            Complete = answer.Complete && asListed.Complete,
            Listed = (name.Kana, listed),
        };
    }

    /// <summary>A match that another listed name fits as well is at best an even chance.</summary>
    private static Answer WithRivals(Answer answer, Question question, ListedNames listedNames, Judge judge) =>
        answer with
        {
            Hits = Judge.Distinct(
                answer.Hits.Select(
                    (hit, rank) =>
                        rank >= RivalledHits || hit.Verdict == Verdict.None
                            ? hit
                            : judge.Again(
                                question,
                                hit,
                                hit.Confidence / (1 + hit.Confidence * listedNames.RivalOdds(hit.Match, judge))
                            )
                )
            ),
        };
}
