using Anpi.Archive;
using Anpi.Index;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Training;

/// <summary>A simulated question, and what the first pass offers for it.</summary>
/// <param name="Candidates">From its own suite, then from each further part of the background.</param>
/// <param name="Hours">The archive's size with that part and those before it.</param>
internal sealed record Trial(
    string Suite,
    string Kind,
    Question Question,
    string Said,
    Said[] Answers,
    Message[][] Candidates,
    double[] Hours
)
{
    public bool IsRight(Message message, long atMs) => Array.Exists(Answers, answer => answer.Holds(message, atMs));
}

/// <summary>The output of <c>scripts/train/simulate.py</c>, taken in by the product's own ingestion. The archives are kept for the next run.</summary>
internal static class Simulated
{
    private const int KeptPerArchive = 4;
    private static readonly Range[] BackgroundHours = [0..1, 1..5, 5..];

    public static Trial[] Load(string folder, AcousticModel model, Judge judge)
    {
        string[] hours = [.. Directory.GetFiles(Path.Combine(folder, "background"), "*.wav").Order()];
        string[] suites =
        [
            .. Directory.GetDirectories(folder).Where(suite => File.Exists(Path.Combine(suite, "queries.tsv"))).Order(),
        ];
        (string Name, string[] Files)[] parts =
        [
            .. BackgroundHours.Select((range, n) => ($"background{n}", hours[range])),
            .. suites.Select(suite => (Path.GetFileName(suite), Directory.GetFiles(Path.Combine(suite, "archive")))),
        ];
        DataFolder[] archives =
        [
            .. parts.Select(part => Ingest(Path.Combine(folder, "archives", part.Name), part.Files, model)),
        ];
        return
        [
            .. suites
                .AsParallel()
                .AsOrdered()
                .SelectMany(
                    (suite, n) =>
                        Trials(
                            Path.Combine(suite, "queries.tsv"),
                            [archives[BackgroundHours.Length + n], .. archives[..BackgroundHours.Length]],
                            model,
                            judge
                        )
                ),
        ];
    }

    /// <summary>The output of <c>conditions.py</c>, against each suite's own archive.</summary>
    public static Trial[] Conditions(string folder, AcousticModel model, Judge judge) =>
        [
            .. Directory
                .GetFiles(folder, "conditions.tsv", SearchOption.AllDirectories)
                .Order()
                .AsParallel()
                .AsOrdered()
                .SelectMany(list =>
                    Trials(
                        list,
                        [
                            DataFolder.Open(
                                Path.Combine(folder, "archives", Path.GetFileName(Path.GetDirectoryName(list))!)
                            ),
                        ],
                        model,
                        judge
                    )
                ),
        ];

    /// <summary>The dictionary writes サトー and ケーコ, where people type サトウ and ケイコ.</summary>
    public static string AsPeopleSpell(string kana) =>
        string.Concat(
            kana.Select(
                (letter, at) =>
                    letter != 'ー' || at == 0
                        ? letter
                        : Phonetics.Kana.Pronounce(kana[..at])[^1].Best switch
                        {
                            Phonetics.Phones.O => 'ウ',
                            Phonetics.Phones.E => 'イ',
                            _ => letter,
                        }
            )
        );

    private static DataFolder Ingest(string path, string[] files, AcousticModel model)
    {
        Console.Error.WriteLine($"Ingesting {Path.GetFileName(path)}");
        var data = DataFolder.Open(path);
        Parallel.ForEach(
            System.Collections.Concurrent.Partitioner.Create(files, loadBalance: true),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            file =>
            {
                using var own = new Database(data.Database);
                _ = new Indexer(data, own, model)
                    .Steps(new Intake(data).AddAudio(file, whole: false, _ => { }).Recording, wait: true)
                    .Count();
            }
        );
        using var database = new Database(data.Database);
        new Indexer(data, database, model).Seal();
        return data;
    }

    private static List<Trial> Trials(string list, DataFolder[] archives, AcousticModel model, Judge judge)
    {
        string suite = Path.GetDirectoryName(list)!;
        Database[] databases = [.. archives.Select(data => new Database(data.Database))];
        Searcher[] searchers =
        [
            .. archives.Zip(databases, (data, database) =>
                new Searcher(data, database, judge, new SearchLimits(Milliseconds: int.MaxValue))
            ),
        ];
        double[] sizes =
        [
            .. archives.Zip(databases, (data, database) => Coverage.Of(data, database).SearchableSeconds / 3600),
        ];
        double[] hours = [.. sizes.Select((_, n) => sizes[..(n + 1)].Sum())];
        List<Trial> trials = [];
        foreach (Asked asked in Suite.Read(suite, Path.GetFileName(list)).Asked)
        {
            Question question = asked.Text is { } text
                ? Question.Typed(AsPeopleSpell(text))
                : Asked.Bare(model, asked.Path);
            PosteriorMatcher[] matchers = judge.Matchers(question);
            Message[] Best(int n) =>
                databases[n]
                    .Read<Message[]>(() =>
                        [
                            .. searchers[n]
                                .Rescored(
                                    matchers,
                                    searchers[n]
                                        .FirstPass.Run(
                                            matchers,
                                            hours[n],
                                            Searcher.Candidates,
                                            exhaustive: false,
                                            new Deadline(TimeSpan.MaxValue)
                                        )
                                )
                                .Take(KeptPerArchive)
                                .Select(id => new Messages(databases[n]).Find(id)!)
                                .Select(message => message with { Recording = message.Recording + 1000 * n }),
                        ]
                    );
            trials.Add(
                new Trial(
                    Path.GetFileName(suite),
                    asked.Kind,
                    question,
                    asked.Words,
                    asked.Answers,
                    [.. searchers.Select((_, n) => Best(n))],
                    hours
                )
            );
        }

        Array.ForEach(databases, database => database.Dispose());
        return trials;
    }
}
