using System.Diagnostics;
using System.Text.Json.Nodes;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Index;
using Anpi.Phonetics;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>
/// A suite's messages among hours of other people's. Those are made-up transcripts with the dictionary's names and one phone in
/// ten wrong. They come with no doubts, so they are harder to tell from the truth than recognised sound would be.
/// </summary>
internal static class Buried
{
    private const int PhonesPerSecond = 14,
        Wordings = 2000;

    public static void Run(string suite, double hours, string project)
    {
        using var archive = new SuiteArchive(suite);
        string transcript = Path.Combine(archive.Data.Root, "background.tsv");
        File.WriteAllLines(
            transcript,
            Background(
                hours,
                project,
                [
                    .. archive
                        .Asked.Where(asked => asked.Kind == "typed")
                        .Select(asked => Phones.Spell(PhoneSlot.BestPhones(TypedName.Read(asked.Text!)[0].Slots))),
                ]
            )
        );
        _ = Tool.Anpi("import", "--data", archive.Data.Root, transcript);
        var judge = new Judge(Calibration.Default);
        var reader = new RequestReader(archive.Model, judge, new RequestParser(RequestModel.Default));
        var searcher = new Searcher(archive.Data, archive.Database, judge, new SearchLimits());
        Question Read(Asked asked) =>
            asked.Text is { } text
                ? Question.Typed(text)
                : reader.Read(AudioFile.ReadShort(asked.Path, Question.MaxSeconds));

        Console.WriteLine(
            "| Question | Present | top1 | found | wrong | missed | Absent | false | quiet | Present ms | Absent ms | Slowest ms |\n|---|---|---|---|---|---|---|---|---|---|---|---|"
        );
        Array.ForEach([.. archive.Asked.Take(40)], asked => searcher.Search(Read(asked)));
        foreach (IGrouping<string, Asked> kind in archive.Asked.GroupBy(asked => asked.Kind))
        {
            ILookup<bool, (bool Right, Verdict Verdict, double Ms)> outcomes = kind.ToLookup(
                asked => asked.Answers.Length > 0,
                asked =>
                {
                    long began = Stopwatch.GetTimestamp();
                    Answer answer = searcher.Search(Read(asked));
                    return (
                        answer.Hits is [Hit hit, ..] && asked.IsRight(hit),
                        answer.Verdict,
                        Stopwatch.GetElapsedTime(began).TotalMilliseconds
                    );
                }
            );
            string Share(bool present, Func<(bool Right, Verdict Verdict, double), bool> holds) =>
                outcomes[present].Any() ? $"{Measures.Percent(outcomes[present], holds):F1}" : "-";
            string Median(bool present) =>
                outcomes[present].Any() ? $"{Measures.Percentile(outcomes[present].Select(o => o.Ms), 50):F0}" : "-";
            Console.WriteLine(
                $"| {kind.Key} | {outcomes[true].Count()} | {Share(true, o => o.Right)} | {Share(true, o => o is (true, Verdict.Found, _))} | {Share(true, o => o is (false, Verdict.Found, _))} | {Share(true, o => o.Verdict == Verdict.None)} "
                    + $"| {outcomes[false].Count()} | {Share(false, o => o.Verdict == Verdict.Found)} | {Share(false, o => o.Verdict == Verdict.None)} | {Median(true)} | {Median(false)} | {outcomes.SelectMany(all => all).Max(o => o.Ms):F0} |"
            );
        }

        (Asked Asked, PosteriorMatcher[] Matchers)[] present =
        [
            .. archive
                .Asked.Where(asked => asked.Answers.Length > 0 && asked.Kind is "typed" or "spoken")
                .Select(asked => (asked, judge.Matchers(Read(asked)))),
        ];
        void Losses(string variant, FirstPass pass)
        {
            (bool Lost, bool Mattered)[] losses =
            [
                .. present.Select(question =>
                    archive.Database.Read(() =>
                    {
                        long[] ids = searcher.Rescored(
                            question.Matchers,
                            pass.Run(
                                question.Matchers,
                                hours,
                                Searcher.Candidates,
                                exhaustive: false,
                                new Deadline(TimeSpan.MaxValue)
                            )
                        );
                        Match? right = archive
                            .Messages.Select(message => Match.Best(message, question.Matchers))
                            .Where(match => match is not null && question.Asked.IsRight(new Hit(match, 0, default)))
                            .MaxBy(match => match!.Score);
                        bool lost = right is null || !ids.Contains(right.Message.Id);
                        return (
                            lost,
                            lost
                                && right?.Score
                                    > (
                                        ids.Length == 0
                                            ? double.MinValue
                                            : Match
                                                .Best(new Messages(archive.Database).Find(ids[0])!, question.Matchers)!
                                                .Score
                                    )
                        );
                    })
                ),
            ];
            Console.WriteLine(
                $"| {variant} | {Measures.Percent(losses, loss => loss.Lost):F1} | {Measures.Percent(losses, loss => loss.Mattered):F1} |"
            );
        }

        Console.WriteLine("\n| First pass | Loses the right message | Which would have been first |\n|---|---|---|");
        Losses("As shipped", searcher.FirstPass);
        Losses(
            "No threshold on the corrected score",
            new FirstPass(archive.Data, archive.Database, 1 << 27) { MinScore = 0.5 }
        );
        Losses("No beam", new FirstPass(archive.Data, archive.Database, 1 << 27) { BeamNats = 60 });
        Cold(archive);
        archive.Database.Execute(
            "UPDATE segments SET damaged = 1 WHERE first_message = (SELECT min(first_message) FROM segments)"
        );
        archive.Database.Execute("UPDATE messages SET word_phones = NULL WHERE word_phones NOT NULL");
        Losses("No word transcript", searcher.FirstPass);
    }

    /// <summary>A new process, with the archive's files and then without them in the system's cache.</summary>
    private static void Cold(SuiteArchive archive)
    {
        double Median(bool cold) =>
            Measures.Percentile(
                archive
                    .Asked.Where(asked => asked.Kind == "typed")
                    .Take(5)
                    .Select(asked =>
                    {
                        Array.ForEach<string>(cold ? [archive.Data.Database, archive.Data.Pages] : [], file =>
                            Tool.Run("dd", [$"of={file}", "oflag=nocache", "conv=notrunc,fdatasync", "count=0"])
                        );
                        return (double)
                            JsonNode.Parse(
                                Tool.Anpi("search", "--data", archive.Data.Root, "--text", asked.Text!, "--json").Output
                            )!["ms"]!;
                    }),
                50
            );
        Console.Error.WriteLine(
            $"A process's first search takes {Median(cold: false):F0} ms, and {Median(cold: true):F0} ms with a cold page cache"
        );
    }

    /// <param name="asked">Nobody else has these names.</param>
    private static IEnumerable<string> Background(double hours, string project, HashSet<string> asked)
    {
        (var random, var phrasing) = (
            new Random(1),
            new Phrasing(Path.Combine(project, "scripts/language/broadcasts.txt"), seed: 3)
        );
        Term[][] wordings =
        [
            .. Enumerable
                .Range(0, Wordings)
                .Select(_ => phrasing.Next().Words.Select(word => word.Term).OfType<Term>().ToArray()),
        ];
        Dictionary<string, Func<Random, Term>> classes = new[]
        {
            Term.Surname,
            Term.GivenName,
            Term.Place,
        }.ToDictionary(name => name, NaistJdic.Drawing);
        Dictionary<string, byte[]> sounds = [];
        byte[] Sound(Term term) =>
            sounds.TryGetValue(term.Kana, out byte[]? phones)
                ? phones
                : sounds[term.Kana] = PhoneSlot.BestPhones(Kana.Pronounce(term.Kana));
        byte[][] near =
        [
            .. Enumerable
                .Range(0, Phones.Count)
                .Select(phone =>
                    Enumerable
                        .Range(1, Phones.Count - 9)
                        .Where(other => other != phone)
                        .OrderBy(other => DistinctiveFeatures.Distance(phone, other))
                        .Take(3)
                        .Select(other => (byte)other)
                        .ToArray()
                ),
        ];
        for (double at = 0; at < hours * 3600; )
        {
            Term[] terms =
            [
                .. wordings[random.Next(Wordings)]
                    .Select(term =>
                        classes.TryGetValue(term.Class, out Func<Random, Term>? draw) ? draw(random) : term
                    ),
            ];
            if (
                !terms
                    .Zip(terms.Skip(1))
                    .Any(pair =>
                        pair.Second.Class == Term.GivenName
                        && asked.Contains(Phones.Spell([.. Sound(pair.First), .. Sound(pair.Second)]))
                    )
            )
            {
                byte[] phones =
                [
                    .. terms
                        .SelectMany(Sound)
                        .Where(_ => random.Next(40) > 0)
                        .Select(phone => random.Next(13) > 0 ? phone : near[phone][random.Next(3)]),
                ];
                yield return $"background\t{at:F1}\t{at += (double)phones.Length / PhonesPerSecond:F1}\t{Phones.Spell(phones)}";
            }
        }
    }
}
