using System.Text.Json.Nodes;
using Anpi.Archive;
using Anpi.Web.Templates;
using Microsoft.AspNetCore.Http;

namespace Anpi.Web;

/// <summary>Looking through the broadcasts without a name: the days, a day's stations, and a station's lists and messages.</summary>
internal sealed class BrowsePage(Site site, WebWorkQueue queue)
{
    public const string Path = "/browse";
    public const string PlacePattern = Path + "/{recording:long}/{ms:long}";
    public const string StationsPattern = PlacePattern + "/stations";
    public const string JsonPath = "/api" + Path;
    public const string JsonPlacePattern = "/api" + PlacePattern;

    public static string PathOf(Airing place, bool onlyLists = false) =>
        $"{Path}/{place.Recording.Id}/{place.Range.StartMs}{(onlyLists ? "?only=lists" : "")}";

    public static string StationsPathOf(BroadcastDay day) => $"{PathOf(day.Airings[0])}/stations";

    public Task<IResult> Days(HttpContext context) =>
        Show(context, presenter => new HtmlPage("日を選ぶ", BrowseDays.Create(presenter.Days())));

    public Task<IResult> Stations(HttpContext context) => ShowPlace(context, (presenter, place) =>
        {
            StationsView view = presenter.Stations(place.Day);
            return new HtmlPage(view.Day, BrowseStations.Create(view));
        });

    public Task<IResult> Programme(HttpContext context) => ShowPlace(context, (presenter, place) =>
        {
            ProgrammeView view = presenter.Programme(place, WantsOnlyLists(context));
            return new HtmlPage($"{view.Day}、{view.Coverage.Station}", BrowseProgramme.Create(view));
        });

    public Task<IResult> DaysAsJson(HttpContext context) =>
        Show(context, presenter => JsonRoutes.Json(BrowseJson.Of(presenter.AllDays)));

    public Task<IResult> ProgrammeAsJson(HttpContext context) => ShowPlace(context, (presenter, place) =>
        {
            bool onlyLists = WantsOnlyLists(context);
            JsonObject json = BrowseJson.Of(presenter.Read(place, onlyLists), onlyLists, presenter.Transcribe);
            return JsonRoutes.Json(json);
        });

    private static bool WantsOnlyLists(HttpContext context) => context.Request.Query["only"] == "lists";

    private static long NumberIn(HttpContext context, string name) =>
        Convert.ToInt64(context.Request.RouteValues[name], provider: null);

    private Task<IResult> Show(HttpContext context, Func<BrowsePresenter, IResult> show) =>
        queue.Do(
            archive => archive.Database.Read(() => show(new BrowsePresenter(site, archive))),
            context.RequestAborted
        );

    private Task<IResult> ShowPlace(HttpContext context, Func<BrowsePresenter, DayPlace, IResult> show) =>
        Show(context, presenter =>
        {
            DayPlace? place = DayPlace.Find(presenter.AllDays, NumberIn(context, "recording"), NumberIn(context, "ms"));
            return place is null ? AudioRoute.NotRecorded() : show(presenter, place);
        });
}
