using System.Text.Json.Nodes;

namespace Anpi.Search;

/// <summary>An answer for programs, the same from the command line and from the web page.</summary>
public static class AnswerJson
{
    public static string Name(Enum value) =>
        System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static JsonObject Of(string? id, Question question, Answer answer, int top, TimeSpan took) =>
        new()
        {
            ["id"] = id,
            ["verdict"] = Name(answer.Verdict),
            ["ms"] = Math.Round(took.TotalMilliseconds, 2),
            ["hits"] = new JsonArray([
                .. answer
                    .Hits.Take(top)
                    .Select(hit => new JsonObject
                    {
                        ["source"] = hit.Message.Source,
                        ["start"] = hit.Message.StartMs / 1000.0,
                        ["end"] = hit.Message.EndMs / 1000.0,
                        ["at"] = hit.AtMs / 1000.0,
                        ["confidence"] = Math.Round(hit.Confidence, 4),
                        ["message"] = hit.Message.Id,
                        ["audio"] = hit.Message.HasAudio
                            ? $"/audio/{hit.Message.Recording}/{hit.Message.StartMs}-{hit.Message.EndMs}.wav"
                            : null,
                    }),
            ]),
            ["complete"] = answer.Complete,
            ["intent"] = Name(answer.Through is null ? question.Intent : Intent.Search),
            ["readings"] = new JsonArray([.. question.Readings.Select(reading => JsonValue.Create(reading.Kana))]),
            ["searched_seconds"] = answer.Coverage.SearchableSeconds,
            ["backlog_seconds"] = answer.Coverage.BacklogSeconds,
        };
}
