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
    public const string Training = "start",
        Unseen = "unseen";

    public static void Write(string project, string folder)
    {
        (var phrasing, var random) = (
            new Phrasing(Path.Combine(project, "scripts/language/requests.txt"), seed: 2),
            new Random(2)
        );
        Directory.CreateDirectory(folder);
        File.WriteAllLines(
            Path.Combine(folder, "requests.tsv"),
            Enumerable
                .Repeat(Training, 1400)
                .Concat(Enumerable.Repeat(Unseen, 300))
                .Select(
                    (set, id) =>
                    {
                        // People run some phrases together.
                        Phrase phrase = phrasing.Next(set);
                        return $"{id}\t{set}\t{string.Concat(phrase.Text.Where(letter => letter != '、' || random.Next(5) > 0))}\t"
                            + string.Join(
                                ' ',
                                phrase.Words.Select(word => $"{WordModel.TokenName(word.Term!)}/{word.Category}")
                            );
                    }
                )
        );
    }

    public static SpokenRequest[] Read(string folder) =>
        [
            .. TabSeparated
                .Rows(Path.Combine(folder, "requests.tsv"), "id")
                .Select(row => new SpokenRequest(
                    row.Fields[1],
                    Path.Combine(folder, row.Fields[0] + ".wav"),
                    [
                        .. row.Fields[3]
                            .Split(' ')
                            .Select(word => word.Split('/'))
                            .Select(word => (new Term(word[0], word[1], word[2]), Enum.Parse<Category>(word[3]))),
                    ]
                )),
        ];
}
