using System.Globalization;
using System.Text.Json.Nodes;
using Anpi.Phonetics;
using Anpi.Search;

namespace Anpi.Web;

/// <summary>The days, and a page of a station's day, for programs.</summary>
internal static class BrowseJson
{
    public static JsonObject Of(BroadcastDay[] days) => new() { ["days"] = new JsonArray([.. days.Select(OfDay)]) };

    public static JsonObject Of(ProgrammePage page, bool onlyLists, Func<PhoneSlot[], string?> transcribe) =>
        new()
        {
            ["items"] = new JsonArray([.. page.Items.Select(item => OfItem(item, transcribe(item.Heard)))]),
            ["next"] = page.Next is { } next ? $"/api{BrowsePage.PathOf(next, onlyLists)}" : null,
        };

    private static JsonObject OfDay(BroadcastDay day) =>
        new()
        {
            ["date"] = day.Began is { Verified: true } began
                ? began.InJapan.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
                : null,
            ["stations"] = new JsonArray([.. day.Stations.Select(OfStation)]),
        };

    private static JsonObject OfStation(StationDay station)
    {
        JsonObject json = CoverageJson.Of(station.Coverage);
        json["spare"] = station.IsSpare;
        json["items"] = $"/api{BrowsePage.PathOf(station.Airings[0])}";
        return json;
    }

    private static JsonObject OfItem(ProgrammeItem item, string? transcript) =>
        new()
        {
            ["kind"] = AnswerJson.Name(item.Kind),
            ["time"] = CoverageJson.Time(item.Place.Began),
            ["names"] = item.Kind == ItemKind.List ? item.Names : null,
            ["machine_transcript"] = transcript,
            ["audio"] = new JsonArray([.. item.Parts.Select(part => JsonValue.Create(part.Route))]),
        };
}
