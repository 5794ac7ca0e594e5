using Anpi.Audio;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>A suite's spoken questions with each method of understanding switched off in turn.</summary>
internal static class SentenceTable
{
    public static void Run(string suite, string simulated)
    {
        using var archive = new SuiteArchive(suite);
        var judge = new Judge(Calibration.Default);
        var searcher = new Searcher(archive.Data, archive.Database, judge, new SearchLimits());
        (Asked Asked, float[] Sound)[] questions =
        [
            .. archive
                .Asked.Where(asked => asked.Text is null && asked.Answers.Length > 0)
                .Select(asked => (asked, AudioFile.ReadShort(asked.Path, Question.MaxSeconds))),
        ];
        void Print(string variant, Func<float[], Question> read) =>
            Console.WriteLine(
                $"| {variant} | "
                    + string.Concat(
                            questions
                                .GroupBy(question => question.Asked.Kind)
                                .OrderBy(kind => kind.Key)
                                .Select(kind =>
                                {
                                    (bool Right, Verdict Verdict)[] outcomes =
                                    [
                                        .. kind.Select(question =>
                                            searcher.Search(read(question.Sound)) is { Hits: [Hit hit, ..] }
                                                ? (question.Asked.IsRight(hit), hit.Verdict)
                                                : default
                                        ),
                                    ];
                                    return $"{Measures.Percent(outcomes, outcome => outcome.Right):F1} | {Measures.Percent(outcomes, outcome => outcome is (true, Verdict.Found)):F1} | ";
                                })
                        )
                        .TrimEnd()
            );
        RequestReader Reader(RequestParser parser) => new(archive.Model, judge, parser);

        Console.WriteLine(
            "| Variant | Sentence top1 | Sentence found | Bare top1 | Bare found |\n|---|---|---|---|---|"
        );
        Print("As shipped", Reader(new RequestParser(RequestModel.Default)).Read);
        Print("No second pass", Reader(new RequestParser(RequestModel.Default) { Adapts = false }).Read);
        Print(
            "No prosody",
            Reader(
                new RequestParser(
                    RequestTraining.Fit(RequestTraining.Load(simulated, archive.Model), withProsody: false)
                )
            ).Read
        );
        Print("No categories: the important phrase", sound =>
            Recogniser.Recognise(archive.Model, sound) is var slots
            && new Prosody(new Contour(Pitch.Track(sound)), RequestModel.Default.Connection!, slots) is var prosody
                ? Question.Heard([.. slots.Where(slot => prosody.Important.Holds(slot.Frame))])
                : null!
        );
        Print("Neither: the whole utterance", sound => Question.Heard(Recogniser.Recognise(archive.Model, sound)));
    }
}
