using System.Globalization;
using System.Text.Json.Nodes;
using Anpi.Archive;

namespace Anpi.Search;

/// <summary>What the archive has of a station, for programs.</summary>
public static class CoverageJson
{
    // A loose cable can make thousands.
    private const int MaxGaps = 20;

    public static JsonObject Of(StationCoverage coverage) =>
        new()
        {
            ["station"] = coverage.Station,
            ["seconds"] = coverage.Length.TotalSeconds,
            ["from"] = Time(coverage.Dated?.From),
            ["to"] = Time(coverage.Dated?.To),
            ["undated_seconds"] = coverage.Undated.TotalSeconds,
            ["gap_count"] = coverage.Gaps.Count,
            ["gaps"] = new JsonArray([.. coverage.Gaps.TakeLast(MaxGaps).Select(OfGap)]),
            ["may_have_other_gaps"] = coverage.MayHaveOtherGaps,
        };

    /// <summary>Null unless its clock was verified.</summary>
    public static string? Time(Moment? moment) =>
        moment is { Verified: true }
            ? moment.InJapan.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture)
            : null;

    private static JsonObject OfGap(Interval gap) =>
        new() { ["from"] = Time(gap.From), ["seconds"] = gap.Length.TotalSeconds };
}
