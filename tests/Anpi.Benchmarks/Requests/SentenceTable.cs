using Anpi.Audio;
using Anpi.Phonetics;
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
        void Print(string variant, Func<float[], Question> read)
        {
            IEnumerable<string> cells = questions
                .GroupBy(question => question.Asked.Kind)
                .OrderBy(kind => kind.Key)
                .Select(kind => Cells(kind, sound => searcher.Search(read(sound))));
            Console.WriteLine($"| {variant} | {string.Join(" | ", cells)} |");
        }

        Func<float[], Question> Reader(RequestModel model, PaperMethods methods) =>
            new RequestReader(archive.Model, judge, new RequestParser(model, methods)).Read;

        Console.WriteLine(
            "| Variant | Sentence top1 | Sentence found | Bare top1 | Bare found |\n|---|---|---|---|---|"
        );
        Print("As shipped", Reader(RequestModel.Default, PaperMethods.All));
        Print("No second pass", Reader(RequestModel.Default, new PaperMethods { SecondPass = false }));

        // The shipped CRF has weights for the phrases, so one is fitted without them.
        var noProsody = new PaperMethods { Prosody = false };
        RequestModel refitted = RequestTraining.Fit(RequestTraining.Load(simulated, archive.Model), noProsody);
        Print("No prosody", Reader(refitted, noProsody));
        Print("No categories: the important phrase", sound => ImportantPhrase(archive.Model, sound));
        Print("Neither: the whole utterance", sound => Question.Heard(Recogniser.Recognise(archive.Model, sound)));
    }

    /// <summary>How often the first hit is right, and how often it is <c>found</c> as well.</summary>
    private static string Cells(IEnumerable<(Asked Asked, float[] Sound)> questions, Func<float[], Answer> search)
    {
        List<(bool Right, bool Found)> outcomes = [];
        foreach ((Asked asked, float[] sound) in questions)
        {
            IReadOnlyList<Hit> hits = search(sound).Hits;
            bool right = hits.Count > 0 && asked.IsRight(hits[0]);
            outcomes.Add((right, right && hits[0].Verdict == Verdict.Found));
        }

        double top1 = Measures.Percent(outcomes, outcome => outcome.Right);
        double found = Measures.Percent(outcomes, outcome => outcome.Found);
        return $"{top1:F1} | {found:F1}";
    }

    private static Question ImportantPhrase(AcousticModel model, float[] sound)
    {
        PhoneSlot[] slots = Recogniser.Recognise(model, sound);
        var prosody = new Prosody(new Contour(Pitch.Track(sound)), RequestModel.Default.Connection, slots);
        return Question.Heard([.. slots.Where(slot => prosody.Important.Holds(slot.Frame))]);
    }
}
