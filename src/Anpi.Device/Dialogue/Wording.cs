using System.Text.Json;
using Anpi.Archive;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>
/// Sentences with numbers and times, assembled from the prompts that <c>scripts/render-speech</c> makes.
/// </summary>
public static class Wording
{
    /// <summary>Less than this is the usual delay of recognition, and not worth a word.</summary>
    public const int BacklogSeconds = 120;

    private const int LargestNumber = 9999;

    public static string Name(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static string PromptFor(Fault fault) => $"fault-{Name(fault)}";

    /// <summary>
    /// Gives a date only from a verified clock. Otherwise it gives the time since, which the uptime knows within one
    /// boot.
    /// </summary>
    public static Speech[] When(Moment? then, Moment now)
    {
        if (then is { Verified: true })
        {
            return Date(then.InJapan);
        }

        if (then is null || then.Boot != now.Boot)
        {
            return Say("time-unknown");
        }

        return Ago(TimeSpan.FromMilliseconds(now.UptimeMs - then.UptimeMs));
    }

    internal static Speech[] Say(params IEnumerable<string> prompts) =>
        [.. prompts.Select(name => new Speech.Prompt(name))];

    internal static Speech[] Faults(IEnumerable<Alarm> faults) =>
        Say(["chime-fault", .. Alarm.Prompts(faults), "call-staff"]);

    internal static Speech[] Found(int messages) => Say(["found", .. Number(messages, "messages"), "found-end"]);

    /// <summary>
    /// In a shelter one household's nickname is also another's, so the box says whom it took it for.
    /// </summary>
    internal static Speech[] Through(Watch? watch) =>
        watch switch
        {
            null => [],
            { Voice: null } => Say("by-watch"),
            _ => [.. Say("by-watch"), new Speech.Voice(Watch.Decode(watch.Voice))],
        };

    internal static Speech[] None(Coverage coverage)
    {
        string[] searched =
            coverage.SearchableSeconds < 1
                ? ["none-empty"]
                : ["about", .. Duration(TimeSpan.FromSeconds(coverage.SearchableSeconds)), "none"];
        string[] backlog = coverage.BacklogSeconds >= BacklogSeconds ? ["none-backlog"] : [];
        return Say([
            .. CoverageWording.Stations(coverage),
            .. searched,
            .. CoverageWording.Days(coverage),
            .. CoverageWording.Gaps(coverage),
            .. backlog,
            "none-advice",
        ]);
    }

    private static Speech[] Date(DateTimeOffset local)
    {
        string[] minutes = local.Minute == 0 ? [] : Number(local.Minute, "minutes");
        return Say([$"month-{local.Month}", $"day-{local.Day}", $"oclock-{local.Hour}", .. minutes, "around"]);
    }

    private static Speech[] Ago(TimeSpan ago) =>
        ago switch
        {
            { TotalMinutes: < 1 } => Say("just-now"),
            { TotalDays: > 31 } => Say("long-ago"),
            { TotalDays: >= 2 } => Say("about", $"day-{Math.Round(ago.TotalDays)}", "ago"),
            _ => Say(["about", .. Duration(ago), "ago"]),
        };

    private static string[] Duration(TimeSpan span) =>
        span.TotalMinutes < 59.5
            ? Number((int)Math.Round(span.TotalMinutes), "minutes")
            : Number((int)Math.Round(span.TotalHours), "hours");

    /// <summary>
    /// The last digit, or the ten, is one prompt with its counter, because the two change each other's sound. So 123
    /// hours are <c>number-100 number-2 number-10 hours-3</c>, and 20 minutes are <c>number-2 minutes-10</c>.
    /// </summary>
    private static string[] Number(int value, string counter)
    {
        value = Math.Clamp(value, 1, LargestNumber);
        int thousands = value / 1000;
        int hundreds = value / 100 % 10;
        int tens = value / 10 % 10;
        int units = value % 10;

        int timesTen = tens > 1 ? tens : 0;
        int tenBeforeUnits = tens > 0 && units > 0 ? 10 : 0;
        int[] leading = [thousands * 1000, hundreds * 100, timesTen, tenBeforeUnits];
        int last = tens > 0 && units == 0 ? 10 : units;
        return [.. leading.Where(part => part > 0).Select(part => $"number-{part}"), $"{counter}-{last}"];
    }
}
