using System.Runtime.CompilerServices;

namespace Anpi.Recognition;

/// <summary>The last two words, as the long-term model's tokens and as the manuscripts' words, and their run in a manuscript.</summary>
public readonly record struct History(int Older, int Last, int OlderWord, int LastWord, (int Position, int Length) Run)
{
    public static History Start => new(NGram.None, NGram.Start, NGram.None, NGram.Start, default);

    /// <summary>Paths with the same key go on alike, so only the best is kept.</summary>
    public long Key => (long)Older << 48 ^ (long)Last << 32 ^ (long)OlderWord * 0x9E3779B1 ^ LastWord;
}

/// <summary>The probabilities of words for one decoding.</summary>
/// <param name="models">Mixed by <paramref name="weights"/>; without those, the first alone.</param>
/// <param name="weights">For each slot, each model's weight there (Yamamoto et al., equations 4 and 5).</param>
public sealed class Language(WordModel model, NGram[] models, Adaptation? adaptation = null, float[][]? weights = null)
{
    private const float LeastWeight = 0.002f;

    public WordModel Model => model;

    public Adaptation? Adaptation => adaptation;

    public static Language OfBroadcasts(Adaptation? adaptation = null) =>
        new(WordModel.Default, [WordModel.Default.Broadcast], adaptation);

    /// <summary>The log probability of a word at a slot, and the history after it.</summary>
    /// <param name="listed">Its number in the manuscripts, or <see cref="NGram.None"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Next(in History history, int token, float share, int listed, int slot, out History next)
    {
        float score =
            share
            + (
                weights is null
                    ? models[0].LogProbability(history.Older, history.Last, token)
                    : Mixed(history, token, weights[slot])
            );
        (int Position, int Length) run = listed == NGram.None ? default : history.Run;
        if (adaptation is not null)
        {
            score = adaptation.Mixed(score, history.OlderWord, history.LastWord, listed);
            score =
                listed == NGram.None
                    ? score
                    : adaptation.Raised(score, history.OlderWord, history.LastWord, listed, ref run);
        }

        next =
            token == NGram.End
                ? History.Start
                : new History(history.Last, token, listed == NGram.None ? NGram.None : history.LastWord, listed, run);
        return score;
    }

    private float Mixed(in History history, int token, float[] shares)
    {
        float sum = 1e-30f;
        for (int n = 0; n < shares.Length; n++)
        {
            sum +=
                shares[n] < LeastWeight
                    ? 0
                    : shares[n] * MathF.Exp(models[n].LogProbability(history.Older, history.Last, token));
        }

        return MathF.Log(sum);
    }
}
