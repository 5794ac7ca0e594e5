using Anpi.Archive;
using Anpi.Device;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Web.Templates;

namespace Anpi.Web;

/// <summary>Turns days and their programmes into what the templates show. It serves one request, on the work queue's thread.</summary>
internal sealed class BrowsePresenter
{
    private const string Weekdays = "日月火水木金土";

    private readonly Site _site;
    private readonly ArchiveConnection _archive;
    private readonly Moment _now;
    private readonly CoverageWords _words;
    private readonly Coverage _coverage;

    public BrowsePresenter(Site site, ArchiveConnection archive)
    {
        _site = site;
        _archive = archive;
        _now = site.Clock.Now;
        _words = new CoverageWords(_now);
        _coverage = Coverage.Of(site.Data, archive.Database, archive.Extents);
        IEnumerable<Airing> airings = _coverage.Stations.SelectMany(station => station.Airings);
        AllDays = BroadcastDay.All(airings.OrderBy(airing => airing.Recording.Id), _now);
    }

    public BroadcastDay[] AllDays { get; }

    private Language Language => field ??= Language.OfBroadcasts(_site.Latest.Adaptation);

    private bool HasBacklog => _coverage.BacklogSeconds >= Wording.BacklogSeconds;

    public DaysView Days()
    {
        ILookup<bool, BroadcastDay> byTold = AllDays.ToLookup(day => _words.CanTell(day.Began));
        return new DaysView([.. byTold[true].Select(ViewOfDay)], [.. byTold[false].Select(ViewOfDay)], HasBacklog);
    }

    public StationsView Stations(BroadcastDay day)
    {
        StationLinkView View(StationDay station) => new(BrowsePage.PathOf(station.Airings[0]), ViewOfStation(station));
        return new StationsView(NameOf(day), [.. day.Stations.Select(View)]);
    }

    public ProgrammeView Programme(DayPlace place, bool onlyLists)
    {
        LinkView LinkTo(Airing hour) => new(BrowsePage.PathOf(hour, onlyLists), NameOfHour(hour, place.Day));

        ProgrammePage page = Read(place, onlyLists);
        return new ProgrammeView
        {
            Day = NameOf(place.Day),
            Coverage = ViewOfStation(place.Station),
            Hours = [.. place.Station.Hours.Select(LinkTo)],
            OnlyLists = onlyLists,
            OtherFilterUrl = BrowsePage.PathOf(place.Station.Airings[0], !onlyLists),
            Items = [.. page.Items.Select(ViewOfItem)],
            NextUrl = page.Next is { } next ? BrowsePage.PathOf(next, onlyLists) : null,
            StationsUrl = place.Day.Stations.Length > 1 ? BrowsePage.StationsPathOf(place.Day) : null,
            HasBacklog = HasBacklog,
        };
    }

    public ProgrammePage Read(DayPlace place, bool onlyLists) =>
        new ProgrammeReader(_archive.Database).Read(place.Rest, onlyLists);

    public string? Transcribe(PhoneSlot[] slots) =>
        slots.Length == 0 ? null : Word.Text(_archive.Decoder.Decode(slots, Language));

    private static string TitleOf(ProgrammeItem item) =>
        item switch
        {
            { Kind: ItemKind.Message } => "伝言",
            { Kind: ItemKind.Other } => "そのほかの放送",
            { Names: 0 } => "名簿",
            _ => $"名簿（およそ{item.Names}人）",
        };

    private static IEnumerable<string> WarningsOf(ProgrammeItem item)
    {
        if (item.Parts[0].LacksHeading)
        {
            yield return Japanese.Prompt("list-unknown");
        }

        if (item.BeganEarlier)
        {
            yield return "名簿の途中からです。この前にも、名前があります。";
        }

        if (item.GoesOn)
        {
            yield return "この名簿には、まだ続きがあります。";
        }
    }

    /// <summary>A day with one station leads straight to it.</summary>
    private DayView ViewOfDay(BroadcastDay day)
    {
        string url = day.Stations is [var only] ? BrowsePage.PathOf(only.Airings[0]) : BrowsePage.StationsPathOf(day);
        IEnumerable<string> stations = day
            .Stations.Where(station => !station.IsSpare)
            .Select(station => $"{CoverageWords.Name(station.Coverage)} {Japanese.Span(station.Coverage.Length)}ぶん");
        return new DayView(new LinkView(url, NameOf(day)), string.Join("、", stations));
    }

    private CoverageView ViewOfStation(StationDay station)
    {
        CoverageView view = _words.View(station.Coverage);
        return station.IsSpare ? view with { Station = $"{view.Station}（同じ時間の、別の録音）", Gaps = [] } : view;
    }

    private ItemView ViewOfItem(ProgrammeItem item)
    {
        PlayerView first = HouseholdPresenter.Player(item.Parts[0]);
        PlayerView last = HouseholdPresenter.Player(item.Parts[^1]);
        return new ItemView
        {
            Title = TitleOf(item),
            When = Japanese.When(item.Place.Began, _now),
            IsList = item.Kind == ItemKind.List,
            Warnings = [.. WarningsOf(item)],
            Transcript = Transcribe(item.Heard),
            AudioUrls = [.. item.Parts.Select(part => part.Route)],
            Reach = first with { LaterUrl = last.LaterUrl },
        };
    }

    private string NameOf(BroadcastDay day)
    {
        if (day.Began is { Verified: true, InJapan: var date })
        {
            return $"{date.Month}月{date.Day}日（{Weekdays[(int)date.DayOfWeek]}）";
        }

        if (_words.CanTell(day.Began))
        {
            return _words.Between(day.Began!, day.Airings.MaxBy(airing => airing.ClockEndMs)!.Ended!);
        }

        // These come last, so the first to arrive is number 1.
        int number = AllDays.Length - Array.IndexOf(AllDays, day);
        return $"{CoverageWords.Undated} その{number}";
    }

    private string NameOfHour(Airing hour, BroadcastDay day)
    {
        static string FromStart(long ms) =>
            ms < 60_000 ? "はじめ" : $"{Japanese.Span(TimeSpan.FromMilliseconds(ms))}後";

        if (hour.Began is not { } began)
        {
            return $"{hour.Recording.Source}（{FromStart(hour.Range.StartMs)}）";
        }

        if (began.Verified)
        {
            return $"{began.InJapan.Hour}時";
        }

        if (!_words.CanTell(began))
        {
            return FromStart(hour.ClockStartMs - day.Airings[0].ClockStartMs);
        }

        // In days, all the hours of an earlier day would have one name.
        TimeSpan age = _words.Since(began);
        return age.TotalHours < 1 ? $"{Japanese.Span(age)}前" : $"{age.TotalHours:F0}時間前";
    }
}
