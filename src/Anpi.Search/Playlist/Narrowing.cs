using Anpi.Archive;

namespace Anpi.Search;

/// <summary>A time that a request names.</summary>
/// <param name="DaysAgo">By the calendar in Japan, when the clock is verified; null when it is no day.</param>
/// <param name="LeastHours">With <paramref name="MostHours"/>, how long ago it may be when only the uptime is known.</param>
public sealed record Period(string Name, int? DaysAgo, double LeastHours, double MostHours)
{
    public static Period? Named(string kana) =>
        kana switch
        {
            ['サ', 'ッ', ..] or ['サ', 'キ', ..] => new("just now", null, 0, 3),
            "キョー" or "ケサ" => new("today", 0, 0, 24),
            "キノー" => new("yesterday", 1, 6, 48),
            "ユーベ" => new("last night", null, 3, 30),
            _ => null,
        };

    /// <summary>False also when the time is unknown.</summary>
    public bool Holds(Moment? then, Moment now) =>
        (then, now.Verified, DaysAgo) switch
        {
            (null, _, _) => false,
            ({ Verified: true }, true, int days) => then.InJapan.Date.AddDays(days) == now.InJapan.Date,
            ({ Verified: true }, true, _) => Within((now.Utc - then.Utc).TotalHours),
            _ => then.Boot == now.Boot && Within((now.UptimeMs - then.UptimeMs) / 3.6e6),
        };

    private bool Within(double hours) => hours <= MostHours && (LeastHours == 0 || hours >= LeastHours);
}

/// <summary>What a request's place and time do to its answer. Neither changes a confidence or a verdict.</summary>
internal static class Narrowing
{
    // A town is named within this many slots before its person.
    private const int PlaceWithin = 36;

    public static Answer Apply(Answer answer, Question question, Judge judge, Func<Message, Period, bool> isWithin)
    {
        PosteriorMatcher? place = question.Place is null
            ? null
            : judge.Matchers(new Question([question.Place], Spoken: true))[0];
        bool IsIn(Hit hit) =>
            place
                ?.Align(
                    hit.Message.Slots.AsSpan(
                        Math.Max(0, hit.Match.Alignment.First - PlaceWithin)..hit.Match.Alignment.First
                    )
                )
                ?.Score
            > 0.4 * place?.BestScore;
        return question is { Place: null, When: null }
            ? answer
            : answer with
            {
                Hits =
                [
                    .. answer
                        .Hits.Select(hit =>
                            hit.Verdict == Verdict.None
                                ? hit
                                : hit with
                                {
                                    InPlace = IsIn(hit),
                                    InTime = question.When is { } period && isWithin(hit.Message, period),
                                }
                        )
                        .OrderByDescending(hit => (hit.Verdict, hit.InTime && hit.IsNews, hit.InPlace && hit.IsNews)),
                ],
            };
    }
}
