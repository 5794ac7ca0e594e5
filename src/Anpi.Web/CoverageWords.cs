using Anpi.Archive;
using Anpi.Web.Templates;

namespace Anpi.Web;

/// <summary>
/// Says in Japanese which station and times some sound is of. A date comes only from a verified clock, and how long ago
/// only from this boot's uptime.
/// </summary>
internal sealed class CoverageWords(Moment now)
{
    public const string Undated = "日付のわからない録音";

    private const int MaxGaps = 5;

    public static string Name(StationCoverage coverage)
    {
        if (coverage.Station is { } station)
        {
            return station;
        }

        int ofFiles = coverage.Airings.Count(airing =>
            airing.Recording.Kind is RecordingKind.File or RecordingKind.Whole or RecordingKind.Import
        );
        if (ofFiles == 0)
        {
            return "ラジオ";
        }

        return ofFiles == coverage.Airings.Count ? "ファイルから入れた放送" : "ラジオと、ファイルから入れた放送";
    }

    public bool CanTell(Moment? moment) => moment is not null && (moment.Verified || moment.Boot == now.Boot);

    public TimeSpan Since(Moment moment) => TimeSpan.FromMilliseconds(now.UptimeMs - moment.UptimeMs);

    public string Between(Moment from, Moment to)
    {
        (string first, string last) = (Time(from), Time(to));
        return first == last ? first : $"{first}から、{last}まで";
    }

    public CoverageView View(StationCoverage coverage)
    {
        List<string> times =
        [
            .. coverage.Spans.Where(span => CanTell(span.From)).Select(span => Between(span.From, span.To)),
        ];
        TimeSpan untold = coverage.LengthOf(airing => !CanTell(airing.Began));
        if (untold > TimeSpan.Zero)
        {
            times.Add($"{Undated}、{Japanese.Span(untold)}ぶん");
        }

        List<string> gaps = [.. coverage.Gaps.TakeLast(MaxGaps).Select(Gap)];
        if (coverage.Gaps.Count > MaxGaps)
        {
            gaps.Add($"ほかにも{coverage.Gaps.Count - MaxGaps}回、抜けています。");
        }

        if (coverage.MayHaveOtherGaps)
        {
            gaps.Add("録音と録音の間に、抜けている時間があるかもしれません。");
        }

        return new CoverageView(Name(coverage), [.. times], [.. gaps]);
    }

    private string Gap(Interval gap)
    {
        string when = CanTell(gap.From) ? $"{Time(gap.From)}から" : $"{Undated}の途中で";
        return $"{when}、{Japanese.Span(gap.Length)}ほど抜けています。";
    }

    private string Time(Moment moment)
    {
        if (moment.Verified)
        {
            return Japanese.Date(moment);
        }

        TimeSpan age = Since(moment);
        return age.TotalMinutes < 1 ? "たった今" : $"およそ{Japanese.Span(age)}前";
    }
}
