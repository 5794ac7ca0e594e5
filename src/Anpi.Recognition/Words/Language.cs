using System.Runtime.CompilerServices;

namespace Anpi.Recognition;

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
    internal float Next(in History history, int token, float share, int listed, int slot, out History next)
    {
        float ofToken = weights is null
            ? models[0].LogProbability(history.Older, history.Last, token)
            : Mixed(history, token, weights[slot]);
        float score = share + ofToken;
        bool isListed = listed != NGram.None;
        ManuscriptRun run = isListed ? history.Run : default;
        if (adaptation is not null)
        {
            score = adaptation.Mixed(score, history.OlderWord, history.LastWord, listed);
            if (isListed)
            {
                run = adaptation.RunAfter(history, listed);
                score = Adaptation.Raised(score, run);
            }
        }

        int olderWord = isListed ? history.LastWord : NGram.None;
        next = token == NGram.End ? History.Start : new History(history.Last, token, olderWord, listed, run);
        return score;
    }

    private float Mixed(in History history, int token, float[] shares)
    {
        float sum = 1e-30f;
        for (int n = 0; n < shares.Length; n++)
        {
            if (shares[n] < LeastWeight)
            {
                continue;
            }

            sum += shares[n] * MathF.Exp(models[n].LogProbability(history.Older, history.Last, token));
        }

        return MathF.Log(sum);
    }
}
