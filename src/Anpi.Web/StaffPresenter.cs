using Anpi.Archive;
using Anpi.Device;
using Anpi.Manuscripts;
using Anpi.Web.Templates;

namespace Anpi.Web;

/// <summary>Gathers what the technicians' template shows. It runs on the work queue's thread.</summary>
internal sealed class StaffPresenter(Site site, ManuscriptShelf shelf)
{
    private const double NoLevelDb = -100;

    // A gap of unknown length is drawn a minute long.
    private const double UnknownGapSeconds = 60;

    public StaffView Overview(Database database, UploadView? upload)
    {
        ServiceReport? service = site.Service();
        var coverage = Coverage.Of(site.Data, database);
        Timeline[] timelines = Timeline.OfStations(site.Data, Progress.All(database));
        Moment now = site.Clock.Stamp();
        return new StaffView
        {
            Upload = upload,
            Service = ViewOfService(service),
            Recorded = Japanese.Span(TimeSpan.FromSeconds(coverage.RecordedSeconds)),
            Backlog = Japanese.Span(TimeSpan.FromSeconds(coverage.BacklogSeconds)),
            Timelines = [.. timelines.Select(timeline => LayOut(timeline, isAlone: timelines.Length == 1, now))],
            Card = Card(),
            Time = now.Verified ? Japanese.Date(now) : null,
            Manuscripts = [.. shelf.All().Select(ViewOfManuscript)],
            Watches = site.Visitors.All().Length,
            MaxWatches = site.Visitors.Limit,
        };
    }

    private static ServiceView ViewOfService(ServiceReport? service)
    {
        static LevelView LevelOf(StationReport station) =>
            new($"level{station.Number}", Japanese.NameOf(station), station.LevelDb);

        LevelView[] levels = service?.Stations is { } stations
            ? Array.ConvertAll(stations, LevelOf)
            : [new LevelView("level", Station: null, service?.LevelDb ?? NoLevelDb)];
        string? behind = service?.BehindSeconds > 0 ? Japanese.Span(TimeSpan.FromSeconds(service.BehindSeconds)) : null;
        return new ServiceView(service is not null, Japanese.FaultsOf(service), levels, behind);
    }

    private static ManuscriptView ViewOfManuscript(Manuscript manuscript) =>
        new(
            manuscript.Id,
            manuscript.Name,
            manuscript.People.Length,
            StaffUploads.ViewOfOmissions(manuscript, isOpen: false)
        );

    private static TimelineView LayOut(Timeline timeline, bool isAlone, Moment now)
    {
        List<StretchView> views = [];
        double atSeconds = 0;
        foreach (Stretch stretch in timeline.Stretches)
        {
            string? gap = null;
            if (views.Count > 0)
            {
                gap = DescribeGap(stretch.GapBefore);
                atSeconds += stretch.GapBefore?.TotalSeconds ?? UnknownGapSeconds;
            }

            string description = $"{DescribeBeginning(stretch.Began, now)}{Japanese.Span(stretch.Length)}の録音";
            views.Add(new StretchView(description, gap, atSeconds, stretch.Length.TotalSeconds));
            atSeconds += stretch.Length.TotalSeconds;
        }

        string? heading = isAlone ? null : timeline.Station ?? "名前のない局";
        return new TimelineView([.. views], Math.Max(1, atSeconds), heading);
    }

    private static string DescribeGap(TimeSpan? gap) =>
        gap is { } length ? Japanese.Span(length) + "の途切れ" : "途切れ（長さは不明）";

    private static string DescribeBeginning(Moment? began, Moment now)
    {
        if (began is { Verified: true })
        {
            return Japanese.Date(began) + "から";
        }

        if (began is not null && began.Boot == now.Boot)
        {
            return Japanese.Span(TimeSpan.FromMilliseconds(now.UptimeMs - began.UptimeMs)) + "前から";
        }

        return "時刻は不明、";
    }

    private CardView Card()
    {
        long bytes = site.Data.Bytes();
        long maxBytes = site.Settings.MaxMegabytes * 1_000_000L;
        (double hoursInAll, double hoursLeft) = Retention.Hours(new DriveInfo(site.Data.Root), bytes, maxBytes);
        return new CardView($"{bytes / 1e6:N0}", $"{hoursInAll / 24:N1}", $"{hoursLeft / 24:N1}");
    }
}
