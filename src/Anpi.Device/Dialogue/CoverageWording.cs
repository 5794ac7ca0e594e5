using Anpi.Archive;

namespace Anpi.Device;

/// <summary>
/// The prompts with which <c>none</c> tells what was searched. A station's name cannot be rendered ahead, so stations are
/// only counted, and the page has the rest.
/// </summary>
public static class CoverageWording
{
    /// <summary>A radio with no name may be tuned to one of the named stations, so it is not counted.</summary>
    public static string[] Stations(Coverage coverage) =>
        coverage.Stations.Count(station => station.Station is not null) switch
        {
            < 2 => [],
            2 => ["stations-two"],
            3 => ["stations-three"],
            _ => ["stations-many"],
        };

    /// <summary>Nothing when none of the sound has a date.</summary>
    internal static string[] Days(Coverage coverage)
    {
        Interval[] dated = [.. coverage.Stations.Select(station => station.Dated).OfType<Interval>()];
        if (dated.Length == 0)
        {
            return [];
        }

        DateTime first = dated.Min(span => span.From.InJapan.Date);
        DateTime last = dated.Max(span => span.To.Plus(-1).InJapan.Date);
        string[] days = first == last ? Day(first) : [.. Day(first), "days-to", .. Day(last)];
        string[] undated = coverage.Stations.Any(station => station.Undated > TimeSpan.Zero) ? ["days-unknown"] : [];
        return ["days", .. days, "days-end", .. undated];
    }

    internal static string[] Gaps(Coverage coverage)
    {
        if (coverage.Stations.Any(station => station.Gaps.Count > 0))
        {
            return ["gap"];
        }

        return coverage.Stations.Any(station => station.MayHaveOtherGaps) ? ["gap-maybe"] : [];
    }

    private static string[] Day(DateTime day) => [$"month-{day.Month}", $"day-{day.Day}"];
}
