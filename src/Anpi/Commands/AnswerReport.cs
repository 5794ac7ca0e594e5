using System.Text.Json.Nodes;
using Anpi.Archive;
using Anpi.Search;

namespace Anpi.Commands;

/// <summary>An answer as the command line gives it. The words claim no more than the verdict does.</summary>
internal sealed record AnswerReport(string? Id, Question Question, Answer Answer, int Top, TimeSpan Took)
{
    public const string RequestForKana = "The reading of the kanji is a guess. If it is wrong, type the name in kana.";

    private const int NotableBacklogSeconds = 60;

    public bool Explained { get; init; }

    public void Print(bool json)
    {
        if (json)
        {
            Terminal.Json(ToJson());
            return;
        }

        PrintLines(AnswerLines());
        if (Explained)
        {
            PrintLines(Explanation.Lines(Question, Answer));
        }
    }

    private static void PrintLines(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Terminal.Line(line);
        }
    }

    private static string HitLine(Hit hit)
    {
        string verdict = hit.Verdict == Verdict.None ? "" : AnswerJson.Name(hit.Verdict);
        double percent = Math.Floor(hit.Confidence * 100);
        string times = Terminal.ClockRange(hit.Message.StartMs, hit.Message.EndMs);
        string place = $"{hit.Message.Source} {times}{StationNote(hit.Message)}{ListNote(hit.Message.Placing)}";
        return $"  {verdict, -5} {percent, 3}%  message {hit.Message.Id}  {place}";
    }

    private static string StationNote(Message message) =>
        message.Station is { } station && station != message.Source ? $"  on {station}" : "";

    private static string ListNote(Placing placing) =>
        placing switch
        {
            { IsInList: false } => "",
            { Heading: { } heading } => $"  in a list, headed at {Terminal.ClockRange(heading.StartMs, heading.EndMs)}",
            _ => "  in a list whose heading is unknown",
        };

    private JsonObject ToJson()
    {
        JsonObject report = AnswerJson.Of(Id, Question, Answer, Top, Took);
        Question.Understood?.AddTo(report);
        if (Explained)
        {
            IEnumerable<string> lines = Explanation.Lines(Question, Answer);
            report["explanation"] = new JsonArray([.. lines.Select(line => JsonValue.Create(line))]);
        }

        return report;
    }

    private IEnumerable<string> AnswerLines()
    {
        string label = Id is null ? "" : Id + ": ";
        if (Question.Readings.Length == 0)
        {
            yield return $"{label}No name was heard in the question, so nothing was searched.";
            yield break;
        }

        yield return Question.Spoken ? $"{label}Heard {Question}" : $"{label}Read as {Question}";
        if (Question.Understood is { Places: [_, ..] places })
        {
            yield return $"Messages that name {string.Join(" or ", places)} come first.";
        }

        if (Question.Understood is { People: [_, _, ..] people })
        {
            yield return $"It asks for {string.Join(" and ", people)}. A message may be about only one of them.";
        }

        yield return VerdictLine();
        foreach (string line in Answer.Verdict == Verdict.None ? CoverageReport.Lines(Answer.Coverage) : [])
        {
            yield return line;
        }

        if (!Answer.Complete && !Question.AsksForKana)
        {
            yield return "The search was cut short, so there may be more. Allow it more with --time-limit-ms and --memory-mb.";
        }

        if (NoteOnQuestion() is { } note)
        {
            yield return note;
        }

        if (Answer.Coverage.BacklogSeconds >= NotableBacklogSeconds)
        {
            string backlog = Terminal.Clock(Answer.Coverage.BacklogSeconds);
            yield return $"{backlog} more is recorded but not searchable yet; 'anpi rebuild' or the service catches up.";
        }

        foreach (Hit hit in Answer.Hits.Take(Top))
        {
            yield return HitLine(hit);
        }
    }

    private string VerdictLine()
    {
        string searched = Terminal.Clock(Answer.Coverage.SearchableSeconds);
        return Answer.Verdict switch
        {
            Verdict.Found =>
                "found: this name was broadcast. Listen to the message: it may not be good news, and names are shared.",
            Verdict.Maybe when Answer.Playlist.Items.Length == 0 && Question.AsksForKana =>
                "maybe: nothing was heard under these readings, but the name may be read in another way.",
            Verdict.Maybe when Answer.Playlist.Items.Length == 0 =>
                "maybe: nothing was heard in the part that was searched. This is no news either way.",
            Verdict.Maybe => "maybe: a similar name was broadcast. It may be someone else.",
            _ => $"none: not heard in {searched} of broadcasts. This is no news either way.",
        };
    }

    private string? NoteOnQuestion()
    {
        if (Answer.Through is { } familiar)
        {
            return $"It was taken for watch {familiar.Watch.Id}, {familiar.Watch.Name}.";
        }

        if (Question.Intent != Intent.Search)
        {
            return "No name was made out, so everything that was said was searched for. Say the surname and the given name.";
        }

        if (Question.AsksForKana || Question.Readings is [{ Guessed: true }, ..])
        {
            return RequestForKana;
        }

        return null;
    }
}
