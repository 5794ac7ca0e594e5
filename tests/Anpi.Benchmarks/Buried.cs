using System.Diagnostics;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Index;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>A suite's questions in a large archive: what they find, what they read, and what each part of the first pass is worth.</summary>
internal sealed class Buried(DataFolder data, Database database, AcousticModel model)
{
    // Scanning a whole archive for each is slow, so the first passes are compared on this many questions.
    private const int Compared = 100;

    private readonly Judge _judge = new(Calibration.Default);

    /// <param name="folder">An archive. The suite is added to it, unless it is there already.</param>
    public static void Run(string suite, string folder)
    {
        (Said[] said, Asked[] asked) = Suite.Read(suite, "queries.tsv");
        var data = DataFolder.Open(folder);
        SuiteArchive.Ingest(suite, said, data);
        using var database = new Database(data.Database);
        using var model = new AcousticModel();
        var buried = new Buried(data, database, model);
        (Asked Asked, Question Question)[] questions = buried.Read(asked);
        buried.PrintAnswers(questions);
        buried.PrintFirstPasses([.. questions.Where(each => each.Asked.Answers.Length > 0)]);
    }

    private static string Share(IEnumerable<Outcome> outcomes, Func<Outcome, bool> holds) =>
        outcomes.Any() ? $"{Measures.Percent(outcomes, holds):F1}" : "-";

    private (Asked, Question)[] Read(Asked[] all)
    {
        var reader = new RequestReader(model, _judge, new RequestParser(RequestModel.Default));
        Question Read(Asked asked) =>
            asked.Text is { } text
                ? Question.Typed(text)
                : reader.Read(AudioFile.ReadShort(asked.Path, Question.MaxSeconds));
        return [.. all.Select(asked => (asked, Read(asked)))];
    }

    private void PrintAnswers((Asked Asked, Question Question)[] questions)
    {
        var searcher = new Searcher(data, database, _judge, new SearchLimits());
        Outcome[] outcomes = [.. questions.Select(each => Ask(searcher, each.Asked, each.Question))];
        Console.WriteLine($"The first question read {outcomes[0].Megabytes:F1} MB, and filled the cache.");
        Console.WriteLine(
            "| Question | Played | found | false | Median ms | Mean MB | Most MB |\n|---|---|---|---|---|---|---|"
        );
        foreach (IGrouping<string, Outcome> kind in outcomes.Skip(1).GroupBy(outcome => outcome.Asked.Kind))
        {
            ILookup<bool, Outcome> broadcast = kind.ToLookup(outcome => outcome.Asked.Answers.Length > 0);
            string[] cells =
            [
                kind.Key,
                Share(broadcast[true], outcome => outcome.IsPlayed),
                Share(broadcast[true], outcome => outcome.IsFirst && outcome.Verdict == Verdict.Found),
                Share(broadcast[false], outcome => outcome.Verdict == Verdict.Found),
                $"{Measures.Percentile(kind.Select(outcome => outcome.Ms), 50):F0}",
                $"{kind.Average(outcome => outcome.Megabytes):F1}",
                $"{kind.Max(outcome => outcome.Megabytes):F1}",
            ];
            Console.WriteLine($"| {string.Join(" | ", cells)} |");
        }
    }

    private static Outcome Ask(Searcher searcher, Asked asked, Question question)
    {
        double readBefore = Measures.MegabytesRead();
        long began = Stopwatch.GetTimestamp();
        Answer answer = searcher.Search(question);
        return new Outcome(
            asked,
            answer.Verdict,
            IsFirst: answer.Hits is [Hit first, ..] && asked.IsRight(first),
            IsPlayed: answer.Playlist.Items.Any(item => asked.IsRight(item.Hit)),
            Ms: Stopwatch.GetElapsedTime(began).TotalMilliseconds,
            Megabytes: Measures.MegabytesRead() - readBefore
        );
    }

    private void PrintFirstPasses((Asked Asked, Question Question)[] broadcast)
    {
        new Random(1).Shuffle(broadcast);
        (Asked, Question)[] compared = [.. broadcast.Take(Compared)];
        long cache = new SearchLimits().CacheBytes;
        Console.WriteLine("\n| First pass | Keeps a right message | Mean MB |\n|---|---|---|");
        Print("As shipped", new FirstPass(data, database, cache), compared);
        Print(
            "All the text at full tolerance",
            new FirstPass(data, database, cache) { ScannedPages = int.MaxValue },
            compared
        );
        Print("One exact piece", new FirstPass(data, database, cache) { RandomReads = 0 }, compared);
        Print("A looser corrected score", new FirstPass(data, database, cache) { MinScore = 0.5 }, compared);
        Print("No beam", new FirstPass(data, database, cache) { BeamNats = 60 }, compared);
    }

    private void Print(string variant, FirstPass pass, (Asked Asked, Question Question)[] questions)
    {
        double hours = Coverage.Of(data, database).SearchableSeconds / 3600;
        var messages = new Messages(database);
        double megabytes = 0;
        bool KeepsRight((Asked Asked, Question Question) each)
        {
            PosteriorMatcher[] matchers = _judge.Matchers(each.Question);
            double readBefore = Measures.MegabytesRead();
            Candidate[] candidates = pass.Run(
                matchers,
                hours,
                SoundSearch.Candidates,
                exhaustive: false,
                new Deadline(TimeSpan.MaxValue)
            );
            megabytes += Measures.MegabytesRead() - readBefore;
            IEnumerable<Match?> matches = candidates.Select(candidate =>
                Match.Best(messages.Find(candidate.Id)!, matchers)
            );
            return matches.OfType<Match>().Any(match => each.Asked.IsRight(new Hit(match, 0, default)));
        }

        double kept = database.Read(() => Measures.Percent(questions, KeepsRight));
        Console.WriteLine($"| {variant} | {kept:F0}% | {megabytes / questions.Length:F1} |");
    }

    private sealed record Outcome(
        Asked Asked,
        Verdict Verdict,
        bool IsFirst,
        bool IsPlayed,
        double Ms,
        double Megabytes
    );
}
