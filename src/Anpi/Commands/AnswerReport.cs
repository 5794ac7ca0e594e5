using System.Text.Json.Nodes;
using Anpi.Search;

namespace Anpi.Commands;

/// <summary>An answer as the command line gives it. The words claim no more than the verdict does.</summary>
internal sealed record AnswerReport(string? Id, Question Question, Answer Answer, int Top, TimeSpan Took)
{
    public bool Explained { get; init; }

    public void Print(bool json)
    {
        if (json)
        {
            JsonObject report = AnswerJson.Of(Id, Question, Answer, Top, Took);
            if (Explained)
            {
                report["explanation"] = new JsonArray([
                    .. Explanation.Lines(Question, Answer).Select(line => JsonValue.Create(line)),
                ]);
            }

            Terminal.Json(report);
            return;
        }

        PrintAnswer();
        foreach (string line in Explained ? Explanation.Lines(Question, Answer) : [])
        {
            Terminal.Line(line);
        }
    }

    private void PrintAnswer()
    {
        string label = Id is null ? "" : Id + ": ";
        if (Question.Readings.Length == 0)
        {
            Terminal.Line($"{label}No name was heard in the question, so nothing was searched.");
            return;
        }

        Terminal.Line($"{label}{(Question.Spoken ? "Heard" : "Read as")} {Question}");
        Terminal.Line(
            Answer.Verdict switch
            {
                Verdict.Found =>
                    "found: this name was broadcast. Listen to the message: it may not be good news, and names are shared.",
                Verdict.Maybe when Answer.Playlist().Count == 0 =>
                    "maybe: nothing was heard in the part that was searched. This is no news either way.",
                Verdict.Maybe => "maybe: a similar name was broadcast. It may be someone else.",
                _ =>
                    $"none: not heard in {Terminal.Clock(Answer.Coverage.SearchableSeconds)} of broadcasts. This is no news either way.",
            }
        );
        if (!Answer.Complete)
        {
            Terminal.Line(
                "The search was cut short, so there may be more. Allow it more with --time-limit-ms and --memory-mb."
            );
        }

        if (Answer.Through is { } familiar)
        {
            Terminal.Line($"It was taken for watch {familiar.Watch.Id}, {familiar.Watch.Name}.");
        }
        else if (Question.Intent != Intent.Search)
        {
            Terminal.Line(
                "No name was made out, so everything that was said was searched for. Say the surname and the given name."
            );
        }
        else if (Question.Readings is [{ Guessed: true }, ..])
        {
            Terminal.Line("The reading of the kanji is a guess. If it is wrong, type the name in kana.");
        }

        if (Answer.Coverage.BacklogSeconds >= 60)
        {
            Terminal.Line(
                $"{Terminal.Clock(Answer.Coverage.BacklogSeconds)} more is recorded but not searchable yet; 'anpi rebuild' or the service catches up."
            );
        }

        foreach (Hit hit in Answer.Hits.Take(Top))
        {
            string mark = hit.Verdict == Verdict.None ? "" : AnswerJson.Name(hit.Verdict);
            Terminal.Line(
                $"  {mark, -5} {Math.Floor(hit.Confidence * 100), 3}%  message {hit.Message.Id}  {hit.Message.Source} {Terminal.Clock(hit.Message.StartMs / 1000.0)}-{Terminal.Clock(hit.Message.EndMs / 1000.0)}"
            );
        }
    }
}
