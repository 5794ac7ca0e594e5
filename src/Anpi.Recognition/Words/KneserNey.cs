namespace Anpi.Recognition;

/// <summary>Estimates a trigram by interpolated Kneser-Ney smoothing. <see cref="NGram.Estimate"/> describes the input.</summary>
internal sealed class KneserNey
{
    // Most n-grams of so little text occur once, for which Ney's estimate of the discount comes to about this.
    private const double Discount = 0.85;
    private const long NoContext = 0;

    private readonly int _tokens;
    private readonly Dictionary<long, int> _counts = [];
    private readonly Dictionary<long, Followers> _contexts = [];

    public KneserNey(IEnumerable<int[]> sentences, int tokens)
    {
        _tokens = tokens;
        foreach (int[] sentence in sentences)
        {
            CountSentence(sentence);
        }

        foreach ((long key, int count) in _counts)
        {
            long context = NGram.ContextOf(key);
            Followers seen = _contexts.GetValueOrDefault(context);
            _contexts[context] = new Followers(seen.Total + count, seen.Kinds + 1);
        }
    }

    /// <summary>An entry for every token, every n-gram that was seen, and every history.</summary>
    public NGram.Entry[] Entries()
    {
        IEnumerable<long> unigrams = Enumerable.Range(NGram.Start, _tokens - NGram.Start).Select(token => (long)token);
        IEnumerable<long> histories = _contexts.Keys.Where(context => context != NoContext);
        return [.. unigrams.Union(_counts.Keys).Union(histories).Select(EntryOf)];
    }

    private void CountSentence(int[] sentence)
    {
        int older = NGram.None;
        int last = NGram.Start;
        foreach (int token in sentence)
        {
            bool isHistoryOnly = token < 0;
            if (!isHistoryOnly)
            {
                Count(older, last, token);
            }

            older = last;
            last = isHistoryOnly ? ~token : token;
        }
    }

    private void Count(int older, int last, int token)
    {
        long key = NGram.Key(older, last, token);
        int count = _counts.GetValueOrDefault(key) + 1;
        _counts[key] = count;

        // A shorter n-gram counts the different tokens before it, except where nothing can come before it.
        if (count == 1 && last != NGram.None)
        {
            Count(NGram.None, older == NGram.None ? NGram.None : last, token);
        }
    }

    private NGram.Entry EntryOf(long key)
    {
        float logProbability = key == NGram.Start ? NGram.Impossible : (float)Math.Log(Probability(key));
        float backOff = NGram.IsTrigram(key) ? 0 : (float)Math.Log(LeftOver(key));
        return new NGram.Entry(key, logProbability, backOff);
    }

    private double Probability(long key)
    {
        long context = NGram.ContextOf(key);
        double discounted = _counts.TryGetValue(key, out int count) ? (count - Discount) / _contexts[context].Total : 0;
        double lowerOrder = context == NoContext ? 1.0 / (_tokens - NGram.End) : Probability(NGram.WithoutOldest(key));
        return discounted + LeftOver(context) * lowerOrder;
    }

    /// <summary>The probability that discounting leaves to the lower order.</summary>
    private double LeftOver(long context) =>
        _contexts.TryGetValue(context, out Followers seen) ? Discount * seen.Kinds / seen.Total : 1;

    /// <summary>How many tokens followed a context, and how many different ones.</summary>
    private readonly record struct Followers(int Total, int Kinds);
}
