using Anpi.Phonetics;
using Anpi.Search;

namespace Anpi.Training;

/// <summary>Fits the probability that a spoken question is its nearest listed name, on lists made up for the simulated questions.</summary>
internal static class ListFitting
{
    private static readonly int[] Strangers = [200, 2000, 15_000];

    public static double[] Fit(Calibration calibration, Trial[] trials)
    {
        var random = new Random(1);
        (Func<Random, Term> surname, Func<Random, Term> givenName) = (
            NaistJdic.Drawing(Term.Surname),
            NaistJdic.Drawing(Term.GivenName)
        );
        var judge = new Judge(calibration);
        List<(double[], bool)> rows = [];
        foreach (
            (IGrouping<string, Trial> suite, int strangers) in trials
                .Where(trial => trial.Question.Spoken)
                .GroupBy(trial => trial.Suite)
                .SelectMany(suite => Strangers.Select(count => (suite, count)))
        )
        {
            // Half of those asked for are listed. Of the others, many have a near miss who is, and a few someone whose name goes on by a mora.
            var listedNames = new ListedNames([
                .. suite
                    .SelectMany(trial =>
                        random.Next(40) switch
                        {
                            < 20 => [trial.Said],
                            20 => [trial.Said + "コジヤオ"[random.Next(4)]],
                            _ => Array.Empty<string>(),
                        }
                    )
                    .Select(Simulated.AsPeopleSpell),
                .. Enumerable.Range(0, strangers).Select(_ => surname(random).Kana + givenName(random).Kana),
            ]);
            rows.AddRange(
                suite.SelectMany(trial =>
                    listedNames.Nearest(trial.Question, judge.Matchers(trial.Question)) is var (name, evidence)
                        ?
                        [
                            (
                                evidence,
                                PhoneSlot
                                    .BestPhones(name.Slots)
                                    .SequenceEqual(PhoneSlot.BestPhones(Kana.Pronounce(trial.Said)))
                            ),
                        ]
                        : Array.Empty<(double[], bool)>()
                )
            );
        }

        return Fitting.Regression([.. rows]).Weights;
    }
}
