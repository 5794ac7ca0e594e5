using System.Text;
using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Training;

/// <summary>A made-up request, once it is spoken.</summary>
/// <param name="Set">The rule of <c>requests.txt</c> that it came from.</param>
internal sealed record SpokenRequest(string Set, string Path, (Term Term, Category Category)[] Words);

/// <summary><c>requests.tsv</c>: what <c>scripts/train/ask.py</c> speaks, with each word's category.</summary>
internal static class RequestList
{
    public const string Training = "start";
    public const string Unseen = "unseen";

    private const int TrainingCount = 1400;
    private const int UnseenCount = 300;

    // People run some phrases together.
    private const int PauseDroppedOneIn = 5;

    public static void Write(string project, string folder)
    {
        var phrasing = new Phrasing(Path.Combine(project, "scripts/language/requests.txt"), seed: 2);
        var random = new Random(2);
        string[] sets = [.. Enumerable.Repeat(Training, TrainingCount), .. Enumerable.Repeat(Unseen, UnseenCount)];
        List<string> lines = [];
        foreach ((int id, string set) in sets.Index())
        {
            MadeUpText phrase = phrasing.Next(set);
            string text = WithFewerPauses(phrase.Text, random);
            IEnumerable<string> words = phrase.Words.Select(word =>
                $"{WordModel.TokenName(word.Term!)}/{word.Category}"
            );
            lines.Add($"{id}\t{set}\t{text}\t{string.Join(' ', words)}");
        }

        Directory.CreateDirectory(folder);
        File.WriteAllLines(Path.Combine(folder, "requests.tsv"), lines);
    }

    public static SpokenRequest[] Read(string folder) =>
        [.. TabSeparated.Rows(Path.Combine(folder, "requests.tsv"), "id").Select(row => ToRequest(row.Fields, folder))];

    private static string WithFewerPauses(string text, Random random)
    {
        var kept = new StringBuilder();
        foreach (char letter in text)
        {
            bool isDropped = letter == '、' && random.Next(PauseDroppedOneIn) == 0;
            if (!isDropped)
            {
                kept.Append(letter);
            }
        }

        return kept.ToString();
    }

    private static SpokenRequest ToRequest(string[] row, string folder) =>
        new(Set: row[1], Path: Path.Combine(folder, row[0] + ".wav"), Words: [.. row[3].Split(' ').Select(ToWord)]);

    private static (Term, Category) ToWord(string token)
    {
        string[] parts = token.Split('/');
        return (new Term(parts[0], parts[1], parts[2]), Enum.Parse<Category>(parts[3]));
    }
}
