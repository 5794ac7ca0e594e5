using Anpi.Archive;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>Sentences with numbers and times, assembled from the prompts that <c>scripts/render-speech</c> makes.</summary>
public static class Wording
{
    /// <summary>Less than this is the usual delay of recognition, and not worth a word.</summary>
    public const int BacklogSeconds = 120;

    public static Speech[] Say(params IEnumerable<string> prompts) =>
        [.. prompts.Select(name => new Speech.Prompt(name))];

    public static string Name(Enum value) =>
        System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static string PromptFor(Enum value) => (value is Fault ? "fault-" : "") + Name(value);

    public static Speech[] Faults(IEnumerable<Fault> faults) =>
        Say(["chime-fault", .. faults.Select(fault => PromptFor(fault)), "call-staff"]);

    public static Speech[] Found(int messages) => Say(["found", .. Number(messages, "messages"), "found-end"]);

    /// <summary>In a shelter one household's nickname is also another's, so the box says whom it took it for.</summary>
    public static Speech[] Through(Watch? watch) =>
        watch is null ? []
        : watch.Voice is null ? Say("by-watch")
        : [.. Say("by-watch"), new Speech.Voice(Watch.Decode(watch.Voice))];

    public static Speech[] None(Coverage coverage) =>
        Say([
            .. coverage.SearchableSeconds < 1
                ? ["none-empty"]
                : (string[])["about", .. Duration(TimeSpan.FromSeconds(coverage.SearchableSeconds)), "none"],
            .. coverage.BacklogSeconds >= BacklogSeconds ? ["none-backlog"] : Array.Empty<string>(),
            "none-advice",
        ]);

    /// <summary>A date only from a verified clock. Otherwise the time since, which the uptime gives within one boot.</summary>
    public static Speech[] When(Moment? then, Moment now)
    {
        if (then is { Verified: true })
        {
            DateTimeOffset local = then.InJapan;
            return Say([
                $"month-{local.Month}",
                $"day-{local.Day}",
                $"oclock-{local.Hour}",
                .. local.Minute == 0 ? [] : Number(local.Minute, "minutes"),
                "around",
            ]);
        }

        TimeSpan ago = TimeSpan.FromMilliseconds(now.UptimeMs - (then?.UptimeMs ?? 0));
        return then?.Boot != now.Boot ? Say("time-unknown")
            : ago.TotalMinutes < 1 ? Say("just-now")
            : ago.TotalDays > 31 ? Say("long-ago")
            : Say(["about", .. ago.TotalDays >= 2 ? [$"day-{Math.Round(ago.TotalDays)}"] : Duration(ago), "ago"]);
    }

    /// <summary>The last digit, or the ten, is one prompt with its counter, because the two change each other's sound.</summary>
    public static IEnumerable<string> Number(int value, string counter)
    {
        value = Math.Clamp(value, 1, 9999);
        (int thousands, int hundreds, int tens, int units) = (
            value / 1000,
            value / 100 % 10,
            value / 10 % 10,
            value % 10
        );
        int[] parts = [thousands * 1000, hundreds * 100, tens > 1 ? tens : 0, tens > 0 && units > 0 ? 10 : 0];
        return
        [
            .. parts.Where(part => part > 0).Select(part => $"number-{part}"),
            $"{counter}-{(units == 0 && tens > 0 ? 10 : units)}",
        ];
    }

    private static IEnumerable<string> Duration(TimeSpan span) =>
        span.TotalMinutes < 59.5
            ? Number((int)Math.Round(span.TotalMinutes), "minutes")
            : Number((int)Math.Round(span.TotalHours), "hours");
}
