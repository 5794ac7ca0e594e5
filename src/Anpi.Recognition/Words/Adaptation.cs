using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>The methods of Matsui et al., each of which includes those before it.</summary>
public enum AdaptationLevel
{
    TimeDependent,
    WordPositions,
    UnknownWords,
}

/// <summary>
/// What the latest manuscripts add to the long-term model (Matsui et al., "Improvement Methods for Broadcast News
/// Transcription System Using the Latest News Manuscripts"). Any number of threads may share one.
/// </summary>
public sealed class Adaptation
{
    // The constants of equation 2. The paper's are Q0 = 0.1 and N0 = 3; ours trust a manuscript sooner, since our long-term model is weaker.
    public const int MinRun = 2;
    public const float MostLikely = 0.5f;
    public const float Growth = 1;

    // In its context a word of a manuscript is far likelier than alone, so the decoder must not give up on it as early.
    private const float Optimism = 0.7f;

    // Manuscripts that resemble nothing, or only themselves, say little about the next broadcast.
    private const double LeastWeight = 0.05;
    private const double MostWeight = 0.5;
    private const int HeldOutOneIn = 5;
    private const int MaxHeldOut = 2000;

    private const int EmRounds = 30;

    private readonly NGram _latest;
    private readonly WordPositionDictionary _positions;

    public Adaptation(
        WordModel model,
        IEnumerable<Term[]> sentences,
        AdaptationLevel level = AdaptationLevel.UnknownWords
    )
    {
        var vocabulary = new ManuscriptVocabulary(model, registersUnknown: level == AdaptationLevel.UnknownWords);
        int[][] numbered = [.. sentences.Select(vocabulary.Add)];
        _latest = NGram.Estimate(numbered, vocabulary.TokenCount);
        Weight = (float)Math.Clamp(FitWeight(model.Broadcast, vocabulary, numbered), LeastWeight, MostWeight);
        Lexicon = Lexicon.Of([
            .. vocabulary.Words.Select((word, n) => WithHope(word, NGram.FirstWord + n, model.Broadcast)),
        ]);
        _positions = new WordPositionDictionary(level >= AdaptationLevel.WordPositions ? numbered : []);
    }

    /// <summary>The manuscripts' words. Word n is numbered <see cref="NGram.FirstWord"/> + n here.</summary>
    public Lexicon Lexicon { get; }

    /// <summary>Of the latest text: 1 - λ in equation 1.</summary>
    public float Weight { get; }

    /// <summary>The weight of the second of two models that makes held-out words likeliest, by EM.</summary>
    public static double BestWeight(IReadOnlyCollection<(double LongTerm, double Latest)> probabilities)
    {
        if (probabilities.Count == 0)
        {
            return 0;
        }

        double weight = 0.5;
        for (int round = 0; round < EmRounds; round++)
        {
            weight = probabilities.Average(p => weight * p.Latest / (weight * p.Latest + (1 - weight) * p.LongTerm));
        }

        return weight;
    }

    /// <summary>Equation 1, in logarithms.</summary>
    /// <param name="word">With the two before it; <see cref="NGram.None"/> for one that is in no manuscript.</param>
    public float Mixed(float longTerm, int older, int last, int word)
    {
        float fromLongTerm = (1 - Weight) * MathF.Exp(longTerm);
        float fromLatest = word == NGram.None ? 0 : Weight * MathF.Exp(_latest.LogProbability(older, last, word));
        return MathF.Log(fromLongTerm + fromLatest);
    }

    /// <summary>Equation 2, which only ever raises a probability.</summary>
    /// <param name="run">The run that the word ends.</param>
    internal static float Raised(float logProbability, ManuscriptRun run)
    {
        if (run.Length <= MinRun)
        {
            return logProbability;
        }

        float raised = MostLikely * (1 - MathF.Exp(-Growth * (run.Length - 1)));
        return Math.Max(logProbability, MathF.Log(raised));
    }

    /// <summary>The history's run, moved on by a word of the manuscripts.</summary>
    internal ManuscriptRun RunAfter(in History history, int word) =>
        _positions.Extend(history.Run, history.OlderWord, history.LastWord, word);

    private static double FitWeight(NGram longTerm, ManuscriptVocabulary vocabulary, int[][] sentences)
    {
        static bool IsHeldOut(int sentence) => sentence % HeldOutOneIn == HeldOutOneIn - 1;

        var latest = NGram.Estimate(sentences.Where((_, n) => !IsHeldOut(n)), vocabulary.TokenCount);
        List<(double LongTerm, double Latest)> probabilities = [];
        foreach (int[] sentence in sentences.Where((_, n) => IsHeldOut(n)).Take(MaxHeldOut))
        {
            int older = NGram.None;
            int last = NGram.Start;
            foreach (int word in sentence)
            {
                if (word >= NGram.FirstWord)
                {
                    float byLongTerm = vocabulary.LongTermLogProbability(longTerm, older, last, word);
                    float byLatest = latest.LogProbability(older, last, word);
                    probabilities.Add((Math.Exp(byLongTerm), Math.Exp(byLatest)));
                }

                older = last;
                last = word;
            }
        }

        return BestWeight(probabilities);
    }

    private Headword WithHope(Headword word, int number, NGram longTerm)
    {
        float alone = longTerm.LogProbability(NGram.None, NGram.None, word.Token) + word.Share;
        return word with { Hope = Optimism * Mixed(alone, NGram.None, NGram.None, number) };
    }
}
