using System.Globalization;
using Anpi.Archive;

namespace Anpi.Commands;

/// <summary>The lines under <c>none</c>: which stations and days were searched, and where there are gaps.</summary>
internal static class CoverageReport
{
    private const int MaxGaps = 5;

    public static IEnumerable<string> Lines(Coverage coverage) => coverage.Stations.SelectMany(LinesOf);

    private static IEnumerable<string> LinesOf(StationCoverage station)
    {
        string name = station.Station ?? "broadcasts with no station's name";
        yield return $"Searched {Length(station.Length)} of {name}, {Days(station)}.";
        foreach (Interval gap in station.Gaps.TakeLast(MaxGaps))
        {
            string when = gap.From.Verified ? $"from {Time(gap.From)}" : "at an unknown date";
            yield return $"  A gap of {Length(gap.Length)} {when}.";
        }

        if (station.Gaps.Count > MaxGaps)
        {
            yield return $"  And {Terminal.Count(station.Gaps.Count - MaxGaps, "other gap")}.";
        }

        if (station.MayHaveOtherGaps)
        {
            yield return "  No clock spans all the recordings, so there may be gaps between them.";
        }
    }

    private static string Days(StationCoverage station)
    {
        if (station.Dated is not { } dated)
        {
            return "of unknown date";
        }

        string undated = station.Undated > TimeSpan.Zero ? $", with {Length(station.Undated)} of unknown date" : "";
        return $"from {Time(dated.From)} to {Time(dated.To)}{undated}";
    }

    private static string Length(TimeSpan length) => Terminal.Clock(length.TotalSeconds);

    private static string Time(Moment moment) =>
        moment.InJapan.ToString("yyyy-MM-dd HH:mm 'JST'", CultureInfo.InvariantCulture);
}
