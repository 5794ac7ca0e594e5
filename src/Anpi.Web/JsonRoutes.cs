using System.Text.Json.Nodes;
using Anpi.Device;
using Anpi.Files;
using Anpi.Search;
using Anpi.Web.Templates;
using Microsoft.AspNetCore.Http;

namespace Anpi.Web;

/// <summary>The routes under <c>/api</c>.</summary>
internal sealed class JsonRoutes(Site site, WebWorkQueue queue, TimeProvider time)
{
    private const int DefaultTop = 5;
    private const int MaxTop = 100;

    public async Task<IResult> Search(HttpContext context)
    {
        long began = time.GetTimestamp();
        string name = context.Request.Query["q"].FirstOrDefault()
            ?? throw new BadInputException("give the name as ?q=");
        int top = TopIn(context.Request.Query);

        JsonObject Find(ArchiveConnection archive)
        {
            var question = Question.Typed(name, site.Latest);
            Answer answer = archive.Searcher.Search(question, top);
            JsonObject json = AnswerJson.Of(null, question, answer, top, time.GetElapsedTime(began));
            question.Understood?.AddTo(json);
            return json;
        }

        return Json(await queue.Do(Find, context.RequestAborted));
    }

    /// <summary>This is cheap enough to be asked for every second.</summary>
    public Task<IResult> Status(HttpContext _)
    {
        ServiceReport? service = site.Service();
        var status = new JsonObject
        {
            ["running"] = service is not null,
            ["level_db"] = service?.LevelDb,
            ["faults"] = new JsonArray([.. Japanese.FaultsOf(service).Select(ToJson)]),
        };
        if (service?.Stations is { } stations)
        {
            status["stations"] = new JsonArray([.. stations.Select(ToJson)]);
        }

        return Task.FromResult(Json(status));
    }

    private static int TopIn(IQueryCollection query)
    {
        if (query["top"].FirstOrDefault() is not { } text)
        {
            return DefaultTop;
        }

        if (!int.TryParse(text, out int top) || top is < 1 or > MaxTop)
        {
            throw new BadInputException($"top must be from 1 to {MaxTop}");
        }

        return top;
    }

    private static JsonObject ToJson(FaultView fault)
    {
        var json = new JsonObject { ["name"] = Wording.Name(fault.Fault), ["detail"] = fault.Detail };
        if (fault.Station is int number)
        {
            json["station"] = number;
        }

        return json;
    }

    private static JsonObject ToJson(StationReport station) =>
        new()
        {
            ["number"] = station.Number,
            ["name"] = station.Name,
            ["level_db"] = station.LevelDb,
        };

    public static IResult Json(JsonObject value) => Results.Content(value.ToJsonString(), "application/json");
}
