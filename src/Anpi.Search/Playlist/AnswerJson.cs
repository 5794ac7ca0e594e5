using System.Text.Json;
using System.Text.Json.Nodes;
using Anpi.Archive;

namespace Anpi.Search;

/// <summary>An answer for programs, the same from the command line and from the web page.</summary>
public static class AnswerJson
{
    public static string Name(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static JsonObject Of(string? id, Question question, Answer answer, int top, TimeSpan took) =>
        new()
        {
            ["id"] = id,
            ["verdict"] = Name(answer.Verdict),
            ["ms"] = Math.Round(took.TotalMilliseconds, 2),
            ["hits"] = new JsonArray([.. answer.Hits.Take(top).Select(Of)]),
            ["playlist"] = new JsonArray([.. answer.Playlist.Items.Select(Of)]),
            ["further"] = new JsonArray([.. answer.Playlist.Further.Select(Of)]),
            ["complete"] = answer.Complete,
            ["ask_again"] = answer.AsksAgain,
            ["intent"] = Name(answer.Through is null ? question.Intent : Intent.Search),
            ["readings"] = new JsonArray([.. question.Readings.Select(reading => JsonValue.Create(reading.Kana))]),
            ["searched_seconds"] = answer.Coverage.SearchableSeconds,
            ["backlog_seconds"] = answer.Coverage.BacklogSeconds,
            ["searched"] = new JsonArray([.. answer.Coverage.Stations.Select(CoverageJson.Of)]),
        };

    private static JsonObject Of(Hit hit)
    {
        Message message = hit.Message;
        JsonObject json = Span(message.Source, message.Range);
        json["at"] = hit.AtMs / 1000.0;
        json["confidence"] = Math.Round(hit.Confidence, 4);
        json["heard_as"] = hit.Verdict == Verdict.Maybe ? hit.HeardAs : null;
        json["message"] = message.Id;
        json["station"] = message.Station;
        json["audio"] = message.HasAudio ? new Excerpt(message.Recording, message.Range).Route : null;
        return json;
    }

    private static JsonObject Of(PlaylistItem item)
    {
        Message message = item.Hit.Message;
        return new JsonObject
        {
            ["verdict"] = Name(item.Hit.Verdict),
            ["spans"] = new JsonArray([.. item.Excerpt.Spans.Select(span => Span(message.Source, span))]),
            ["list"] = item.Excerpt.IsList,
            ["heading"] = item.Excerpt.Heading is { } heading ? Span(message.Source, heading) : null,
            ["message"] = message.Id,
            ["station"] = message.Station,
            ["audio"] = message.HasAudio ? item.Excerpt.Route : null,
        };
    }

    private static JsonObject Span(string source, TimeRange range) =>
        new()
        {
            ["source"] = source,
            ["start"] = range.StartMs / 1000.0,
            ["end"] = range.EndMs / 1000.0,
        };
}
