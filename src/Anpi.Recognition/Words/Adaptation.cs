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
    // Equation 2. The paper's are Q0 = 0.1 and N0 = 3; ours trust a manuscript sooner, since our long-term model is weaker.
    public const int MinRun = 2;
    public const float MostLikely = 0.5f,
        Growth = 1;

    // In its context a word of a manuscript is far likelier than alone, so the decoder must not give up on it as early.
    private const float Optimism = 0.7f;

    // Manuscripts that resemble nothing, or only themselves, say little about the next broadcast.
    private const double LeastWeight = 0.05,
        MostWeight = 0.5;
    private const int HeldOutOneIn = 5,
        MaxHeldOut = 2000;

    private readonly NGram _latest;

    // Every sentence's words end to end, and the last place of each run of three. Each place names the one before it.
    private readonly int[] _text,
        _earlier;
    private readonly Dictionary<long, int> _positions = [];

    public Adaptation(
        WordModel model,
        IEnumerable<Term[]> sentences,
        AdaptationLevel level = AdaptationLevel.UnknownWords
    )
    {
        List<Headword> words = [];
        Dictionary<Term, int> seen = [];
        int Id(Term term)
        {
            if (!seen.TryGetValue(term, out int id))
            {
                Lexicon.Word? known =
                    term.Kana.Length == 0
                        ? null
                        : model.Find(term) ?? (level == AdaptationLevel.UnknownWords ? model.Register(term) : null);
                seen[term] = id = known is null ? NGram.Unknown : NGram.FirstWord + words.Count;
                words.AddRange(
                    known is { } word ? [new Headword(term.Written, term.Kana, word.Token, (float)word.Share, 0)] : []
                );
            }

            return id;
        }

        int[][] all = [.. sentences.Select(sentence => sentence.Select(Id).Append(NGram.End).ToArray())];
        _latest = NGram.Estimate(all, NGram.FirstWord + words.Count);
        Weight = (float)Math.Clamp(FitWeight(model.Broadcast, words, all), LeastWeight, MostWeight);
        Lexicon = Lexicon.Of([
            .. words.Select(
                (word, n) =>
                    word with
                    {
                        Hope =
                            Optimism
                            * Mixed(
                                model.Broadcast.LogProbability(0, 0, word.Token) + word.Share,
                                0,
                                0,
                                NGram.FirstWord + n
                            ),
                    }
            ),
        ]);
        _text =
            level >= AdaptationLevel.WordPositions
                ? [.. all.SelectMany(sentence => sentence.Prepend(NGram.Start))]
                : [];
        _earlier = new int[_text.Length];
        for (int at = 2; at < _text.Length; at++)
        {
            long key = NGram.Key(_text[at - 2], _text[at - 1], _text[at]);
            (_earlier[at], _positions[key]) = (_positions.GetValueOrDefault(key), at);
        }
    }

    /// <summary>The manuscripts' words. Word n is numbered <see cref="NGram.FirstWord"/> + n here.</summary>
    public Lexicon Lexicon { get; }

    /// <summary>Of the latest text: 1 - λ in equation 1.</summary>
    public float Weight { get; }

    /// <summary>The weight of the second of two models that makes held-out words likeliest, by EM.</summary>
    public static double BestWeight(IReadOnlyCollection<(double LongTerm, double Latest)> probabilities)
    {
        double weight = 0.5;
        for (int round = 0; round < 30 && probabilities.Count > 0; round++)
        {
            weight = probabilities.Average(p => weight * p.Latest / (weight * p.Latest + (1 - weight) * p.LongTerm));
        }

        return probabilities.Count > 0 ? weight : 0;
    }

    /// <summary>Equation 1, in logarithms.</summary>
    /// <param name="word">With the two before it; <see cref="NGram.None"/> for one that is in no manuscript.</param>
    public float Mixed(float longTerm, int older, int last, int word) =>
        MathF.Log(
            (1 - Weight) * MathF.Exp(longTerm)
                + (word == NGram.None ? 0 : Weight * MathF.Exp(_latest.LogProbability(older, last, word)))
        );

    /// <summary>Equation 2, which only ever raises a probability.</summary>
    /// <param name="run">Where in the manuscripts the history matches, and for how many words. It is moved on by the word.</param>
    public float Raised(float logProbability, int older, int last, int word, ref (int Position, int Length) run)
    {
        run =
            run.Length > 0 && run.Position + 1 < _text.Length && _text[run.Position + 1] == word
                ? (run.Position + 1, run.Length + 1)
                : Longest(older, last, word, run);
        return run.Length > MinRun
            ? Math.Max(logProbability, MathF.Log(MostLikely * (1 - MathF.Exp(-Growth * (run.Length - 1)))))
            : logProbability;
    }

    private static double FitWeight(NGram longTerm, List<Headword> words, int[][] sentences)
    {
        var latest = NGram.Estimate(
            sentences.Where((_, n) => n % HeldOutOneIn != HeldOutOneIn - 1),
            NGram.FirstWord + words.Count
        );
        int Token(int word) => word < NGram.FirstWord ? word : words[word - NGram.FirstWord].Token;
        return BestWeight([
            .. from sentence in sentences.Where((_, n) => n % HeldOutOneIn == HeldOutOneIn - 1).Take(MaxHeldOut)
            let text = (int[])[NGram.None, NGram.Start, .. sentence]
            from at in Enumerable.Range(2, sentence.Length)
            where text[at] >= NGram.FirstWord
            select (
                Math.Exp(
                    longTerm.LogProbability(Token(text[at - 2]), Token(text[at - 1]), Token(text[at]))
                        + words[text[at] - NGram.FirstWord].Share
                ),
                Math.Exp(latest.LogProbability(text[at - 2], text[at - 1], text[at]))
            ),
        ]);
    }

    /// <summary>The place of these three words whose earlier words agree longest with the run so far.</summary>
    private (int, int) Longest(int older, int last, int word, (int Position, int Length) run)
    {
        const int MaxPlaces = 8;
        (int Position, int Length) best = (0, 0);
        for (
            int at = _positions.GetValueOrDefault(NGram.Key(older, last, word)), tried = 0;
            at > 0 && tried < MaxPlaces;
            at = _earlier[at], tried++
        )
        {
            int length = 3;
            while (length <= Math.Min(run.Length, at) && _text[at - length] == _text[run.Position + 1 - length])
            {
                length++;
            }

            best = length > best.Length ? (at, length) : best;
        }

        return best;
    }
}
