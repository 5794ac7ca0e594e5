using Anpi.Archive;
using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Training;

/// <summary>A row of a suite's <c>messages.tsv</c>.</summary>
internal sealed record Said(string Id, string File, double Start, double End, string Text)
{
    public bool Holds(Message message, long atMs) =>
        message.Source == File && atMs >= 1000 * Start - 300 && atMs <= 1000 * End;

    public bool Holds(PhoneSlot slot) => slot.Frame * 0.02 >= Start - 0.1 && slot.Frame * 0.02 <= End + 0.1;
}

/// <summary>A row of a suite's <c>queries.tsv</c>.</summary>
/// <param name="Text">What was typed, or null when <paramref name="Path"/> was spoken.</param>
internal sealed record Asked(string Kind, string? Text, string Path, Said[] Answers, string Words)
{
    /// <summary>For a question that is known to be a name and nothing else.</summary>
    public static Question Bare(AcousticModel model, string path) =>
        Question.Heard(Recogniser.Recognise(model, Audio.AudioFile.ReadShort(path, Question.MaxSeconds)));

    public bool IsRight(Hit hit) => Array.Exists(Answers, answer => answer.Holds(hit.Message, hit.AtMs));
}

/// <summary>The tables of a suite: what was broadcast, and the questions with their right answers.</summary>
internal static class Suite
{
    public static (Said[] Said, Asked[] Asked) Read(string suite, string queries)
    {
        Dictionary<string, Said> said = Rows(suite, "messages.tsv").Select(ToSaid).ToDictionary(message => message.Id);
        Asked[] asked = [.. Rows(suite, queries).Select(row => ToAsked(row, suite, said))];
        return ([.. said.Values], asked);
    }

    private static IEnumerable<string[]> Rows(string suite, string name) =>
        TabSeparated.Rows(Path.Combine(suite, name), "id", "file", "kind").Select(row => row.Fields);

    private static Said ToSaid(string[] row) =>
        new(
            Id: row[0],
            File: row[1],
            Start: double.Parse(row[2]),
            End: double.Parse(row[3]),
            Text: row.ElementAtOrDefault(4) ?? ""
        );

    private static Asked ToAsked(string[] row, string suite, Dictionary<string, Said> said)
    {
        bool isTyped = row[2] == "text";
        string[] answerIds = row[4].Split([',', '|'], StringSplitOptions.RemoveEmptyEntries);
        return new Asked(
            Kind: row[1],
            Text: isTyped ? row[3] : null,
            Path: Path.Combine(suite, row[3]),
            Answers: [.. answerIds.Select(id => said[id])],
            Words: row[5]
        );
    }
}
