using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Training;

/// <summary>The archive that a simulated question is put to.</summary>
internal enum Size
{
    Suite,

    /// <summary>The suite, and the crowd's 27,000 names with it.</summary>
    Crowd,
}

/// <summary>A simulated question, with the evidence for each of its candidates.</summary>
internal sealed record Trial(string Suite, Size Size, Asked Asked, (Match Match, Evidence? Evidence)[] Weighed)
{
    /// <summary>The box would ask for the name once more, unless it found someone.</summary>
    public bool IsUnsureOfName { get; init; }

    public bool IsSpoken => Asked.Text is null;

    public bool IsPresent => Asked.Answers.Length > 0;

    public bool IsRight(Match match) => Array.Exists(Asked.Answers, answer => answer.Holds(match.Message, match.AtMs));
}

/// <summary>Puts the questions of simulated suites to archives of each size.</summary>
internal sealed class Trials(string simulated, AcousticModel model, Judge judge)
{
    public string Table { get; init; } = "queries.tsv";

    /// <summary>Each spoken name is said a second time, and the two hearings are joined.</summary>
    public bool SaidTwice { get; init; }

    public Func<string, bool> Kinds { get; init; } = _ => true;

    public Size[] Sizes { get; init; } = Enum.GetValues<Size>();

    /// <summary>The dictionary writes サトー and ケーコ, where people type サトウ and ケイコ.</summary>
    public static string AsPeopleSpell(string kana)
    {
        char Spelt(char letter, int at) =>
            (letter == 'ー' && at > 0 ? Kana.Pronounce(kana[..at])[^1].Best : 0) switch
            {
                Phones.O => 'ウ',
                Phones.E => 'イ',
                _ => letter,
            };
        return string.Concat(kana.Select(Spelt));
    }

    public Trial[] Of(SimulatedSuite[] suites)
    {
        SimulatedSuite[] crowds = Sizes.Contains(Size.Crowd) ? SimulatedSuite.In(simulated, "crowd") : [];
        DataFolder[] stored =
        [
            .. InParallel(suites.Concat(crowds)).Select(suite => SimulatedArchive.Build(suite, model)),
        ];
        HashSet<string> inCrowd =
        [
            .. crowds
                .SelectMany(crowd => Suite.Read(crowd.Folder, "queries.tsv").Said)
                .Select(said => SoundOf(said.Text)),
        ];
        IEnumerable<(int Suite, Asked[] Questions)> batches =
            from suite in suites.Index()
            from batch in Suite.Read(suite.Item.Folder, Table).Asked.Where(asked => Kinds(asked.Kind)).Chunk(100)
            select (suite.Index, batch);
        return
        [
            .. InParallel(batches)
                .SelectMany(batch =>
                    Ask(
                        suites[batch.Suite].Name,
                        batch.Questions,
                        [stored[batch.Suite], .. stored[suites.Length..]],
                        inCrowd
                    )
                ),
        ];
    }

    private static ParallelQuery<T> InParallel<T>(IEnumerable<T> items) =>
        System
            .Collections.Concurrent.Partitioner.Create(
                items,
                System.Collections.Concurrent.EnumerablePartitionerOptions.NoBuffering
            )
            .AsParallel()
            .AsOrdered();

    private static string SoundOf(string kana) => Pronunciation.Of(Kana.Pronounce(kana))[0].Way.Sound;

    private List<Trial> Ask(string suite, Asked[] questions, DataFolder[] folders, HashSet<string> inCrowd)
    {
        SimulatedArchive[] archives = [.. folders.Select((data, number) => new SimulatedArchive(data, judge, number))];
        List<Trial> trials = [];
        foreach (Asked asked in questions)
        {
            Sought sought = judge.Seek(QuestionOf(asked));
            Match[] own = [.. archives[0].Matches(sought.Matchers).Take(SoundSearch.JudgedAtLeast)];
            // A namesake in the crowd is no error.
            bool Applies(Size size) => size != Size.Crowd || !inCrowd.Contains(SoundOf(asked.Words));
            foreach (Size size in Sizes.Where(Applies))
            {
                (IEnumerable<Match> matches, double names) = Candidates(size, own, archives, sought);
                Match[] judged = [.. matches.OrderByDescending(match => match.Score).Take(SoundSearch.JudgedAtLeast)];
                trials.Add(
                    new Trial(suite, size, asked, judge.Weigh(sought, judged, names))
                    {
                        IsUnsureOfName = sought.IsUnsure,
                    }
                );
            }
        }

        Array.ForEach(archives, archive => archive.Dispose());
        return trials;
    }

    private static (IEnumerable<Match> Matches, double Names) Candidates(
        Size size,
        Match[] own,
        SimulatedArchive[] archives,
        Sought sought
    )
    {
        double names = Judge.NamesIn(archives[0].Hours, archives[0].Names);
        IEnumerable<Match> inCrowd = archives[1..]
            .SelectMany(crowd => crowd.Matches(sought.Matchers).Take(SoundSearch.JudgedAtLeast / 2));
        return size == Size.Suite ? (own, names) : (own.Concat(inCrowd), archives.Sum(archive => archive.Names));
    }

    private Question QuestionOf(Asked asked)
    {
        if (asked.Text is { } text)
        {
            return Question.Typed(AsPeopleSpell(text));
        }

        var first = Question.Heard(SimulatedSuite.Hear(asked.Path, model));
        string again = Path.ChangeExtension(asked.Path, null) + "-again.wav";
        return SaidTwice ? first.With(Question.Heard(SimulatedSuite.Hear(again, model))) : first;
    }
}
