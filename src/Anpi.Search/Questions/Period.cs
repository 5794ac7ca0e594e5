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
            ({ Verified: true }, true, _) => Within(now.Utc - then.Utc),
            _ => then.Boot == now.Boot && Within(TimeSpan.FromMilliseconds(now.UptimeMs - then.UptimeMs)),
        };

    private bool Within(TimeSpan ago) =>
        ago.TotalHours <= MostHours && (LeastHours == 0 || ago.TotalHours >= LeastHours);
}
