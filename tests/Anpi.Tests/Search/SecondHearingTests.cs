using System.Text.Json.Nodes;

namespace Anpi.Tests;

public sealed class SecondHearingTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_command_joins_a_second_hearing_and_keeps_both_names_when_they_differ()
    {
        _scratch.Ingest(Sample.Message(1), Sample.Silence(2), Sample.Message(3));
        string[] Verdicts(string again)
        {
            string[] ask = ["search", "--data", _scratch.DataPath, "--audio", Sample.QuestionPath(), "--json"];
            JsonNode answer = JsonNode.Parse(Tool.Anpi([.. ask, "--again", Sample.QuestionPath(again)]).Output)!;
            return [.. answer["playlist"]!.AsArray().Select(item => $"{item!["verdict"]} {item["message"]}")];
        }

        Assert.Equal(["found 2"], Verdicts("question"));
        Assert.Equal(["found 1", "maybe 2"], Verdicts("question-twice"));
    }
}
