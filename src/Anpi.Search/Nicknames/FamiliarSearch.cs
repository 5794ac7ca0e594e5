namespace Anpi.Search;

/// <summary>Chooses between what was heard and the watched name that was spotted in it.</summary>
internal static class FamiliarSearch
{
    /// <summary>
    /// A sure nickname asks for its full name. Anything less that was spotted may be a neighbour with a like name, so
    /// it is tried only when what was heard gives nothing, and can give no more than <c>maybe</c>.
    /// </summary>
    public static Answer Run(Question question, Func<Question, Answer> search)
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
}
