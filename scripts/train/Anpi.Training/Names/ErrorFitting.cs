using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Training;

/// <summary>Fits an <see cref="ErrorModel"/> to what the net made of speech whose phones are known.</summary>
internal sealed class ErrorFitting
{
    private const int Rounds = 12;

    // Each guess starts as if this many of its errors had been seen, spread over the phones that are near it.
    private const double UnseenErrors = 1;

    // The synthetic voices are the net's own training voices. Real speech is scarce, and counts this many times over.
    private const int RealSpeechWeight = 4;

    private readonly List<(byte Said, PhoneSlot Slot, double Weight)> _pairs = [];
    private readonly List<(double[] Terms, bool IsLong)> _vowels = [];
    private readonly double[] _said = [.. Enumerable.Repeat(20.0, Phones.Count)];
    private readonly double[] _missed = [.. Enumerable.Repeat(0.2, Phones.Count)];

    public static void Run(string simulated, string project)
    {
        using var model = new AcousticModel();
        var radio = new ErrorFitting();
        var room = new ErrorFitting();
        foreach (
            SimulatedSuite suite in SimulatedSuite
                .In(simulated, "town", "weak", "air", "voices")
                .Where(suite => !suite.IsHeldOut)
        )
        {
            foreach (TruePhrase phrase in suite.Phrases(model).SelectMany(tape => tape))
            {
                radio.Add(
                    SlotAlignment.Parse(phrase.Phones),
                    phrase.Slots,
                    suite.Name.StartsWith("air", StringComparison.Ordinal)
                );
            }

            foreach (Asked asked in Suite.Read(suite.Folder, "queries.tsv").Asked.Where(asked => asked.Text is null))
            {
                room.Add(
                    SlotAlignment.Pronounce(asked.Words),
                    SimulatedSuite.Hear(asked.Path, model),
                    suite.Name.StartsWith("voices", StringComparison.Ordinal)
                );
            }
        }

        new ErrorModels(radio.Fit(), room.Fit()).Save(Path.Combine(project, "device/model/errors.json"));
    }

    private static double Rounded(double value) => double.Parse($"{value:G3}");

    /// <summary>By Katsurada's distinctive features and Iwata's acoustic distance. Any guess may also be no phone.</summary>
    private static double[] UnseenFor(int guessed)
    {
        double Nearness(int said) =>
            guessed == Phones.Silence || said == Phones.Silence
                ? 0.1
                : Math.Exp(
                    -0.2 * DistinctiveFeatures.Distance(guessed, said)
                        - 2 * AcousticDistance.Default.Between(guessed, said)
                );
        double[] near = [.. Enumerable.Range(0, Phones.Count).Select(said => said == guessed ? 0 : Nearness(said))];
        double total = near.Sum();
        return
        [
            .. near.Select((nearness, said) => said == guessed ? 100 * UnseenErrors : UnseenErrors * nearness / total),
        ];
    }

    private static double[] Normalised(double[] counts)
    {
        double total = counts.Sum();
        return Array.ConvertAll(counts, count => count / total);
    }

    private void Add(byte[] said, PhoneSlot[] slots, bool isReal)
    {
        double weight = isReal ? RealSpeechWeight : 1;
        double[] durations = Likelihoods.Durations(slots);
        foreach (AlignedPhone step in SlotAlignment.Of(said, slots))
        {
            _said[step.Said] += weight;
            if (step.Slot is not int at)
            {
                _missed[step.Said] += weight;
                continue;
            }

            _pairs.Add((step.Said, slots[at], weight));
            if (Phones.IsVowel(step.Said) && slots[at].Best == step.Said)
            {
                _vowels.Add(([1, Likelihoods.LengthMark(slots[at]), durations[at]], step.IsLong));
            }
        }
    }

    private ErrorModel Fit()
    {
        double[] temperatures = [1, 1.15, 1.3, 1.5, 1.7, 2];
        (double temperature, double[][] said, _) = temperatures.Select(FitConfusions).MaxBy(fit => fit.LogLikelihood);
        double[] length = Regression.Fit([.. _vowels]);
        // The regression gives the odds of a long vowel. The name model brings its own prior, so that is taken out.
        double priorOdds = (double)_vowels.Count(vowel => vowel.IsLong) / _vowels.Count(vowel => !vowel.IsLong);
        return new ErrorModel(
            temperature,
            [.. said.Select(row => Array.ConvertAll(row, Rounded))],
            [.. _missed.Zip(_said, (missed, all) => Rounded(missed / all))],
            [.. Normalised([0, .. _said[1..]]).Select(Rounded)],
            new LengthWeights(Rounded(length[0] - Math.Log(priorOdds)), length[1], length[2])
        );
    }

    /// <summary>By EM. An error that the net's own doubt already explains is not counted as a confusion again.</summary>
    private (double Temperature, double[][] Said, double LogLikelihood) FitConfusions(double temperature)
    {
        double[][] unseen = [.. Enumerable.Range(0, Phones.Count).Select(UnseenFor)];
        double[][] said = Array.ConvertAll(unseen, Normalised);
        double[] guesses = new double[Phones.Count];
        double logLikelihood = 0;
        for (int round = 0; round < Rounds; round++)
        {
            double[][] counts = Array.ConvertAll(unseen, row => row.ToArray());
            logLikelihood = 0;
            foreach ((byte phone, PhoneSlot slot, double weight) in _pairs)
            {
                ErrorModel.Temper(slot, temperature, guesses);
                double likelihood = 0;
                for (int guessed = 0; guessed < Phones.Count; guessed++)
                {
                    guesses[guessed] *= said[guessed][phone];
                    likelihood += guesses[guessed];
                }

                logLikelihood += weight * Math.Log(likelihood);
                for (int guessed = 0; guessed < Phones.Count; guessed++)
                {
                    counts[guessed][phone] += weight * guesses[guessed] / likelihood;
                }
            }

            said = Array.ConvertAll(counts, Normalised);
        }

        return (temperature, said, logLikelihood);
    }
}
