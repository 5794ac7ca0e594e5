namespace Anpi.Recognition;

/// <summary>Where in the manuscripts the last words heard are found, and how many of them in a row.</summary>
internal readonly record struct ManuscriptRun(int Position, int Length);

/// <summary>The word-position dictionary of Matsui et al.: where each three words in a row occur in the manuscripts.</summary>
internal sealed class WordPositionDictionary
{
    private const int MaxPositionsTried = 8;

    // Every sentence's words, end to end.
    private readonly int[] _text;

    // A trigram's positions form a chain: its last one, and for each position the one before it, or 0.
    private readonly Dictionary<long, int> _lastPosition = [];
    private readonly int[] _earlier;

    public WordPositionDictionary(int[][] sentences)
    {
        _text = [.. sentences.SelectMany(sentence => sentence.Prepend(NGram.Start))];
        _earlier = new int[_text.Length];
        for (int at = 2; at < _text.Length; at++)
        {
            long key = NGram.Key(_text[at - 2], _text[at - 1], _text[at]);
            _earlier[at] = _lastPosition.GetValueOrDefault(key);
            _lastPosition[key] = at;
        }
    }

    /// <summary>The run after one more word. It goes on where it is if it can, and is looked up anew otherwise.</summary>
    public ManuscriptRun Extend(ManuscriptRun run, int older, int last, int word)
    {
        int next = run.Position + 1;
        bool goesOn = run.Length > 0 && next < _text.Length && _text[next] == word;
        return goesOn ? new ManuscriptRun(next, run.Length + 1) : Longest(NGram.Key(older, last, word), run);
    }

    /// <summary>The position of a trigram whose earlier words agree longest with the run so far.</summary>
    private ManuscriptRun Longest(long trigram, ManuscriptRun run)
    {
        ManuscriptRun best = default;
        int at = _lastPosition.GetValueOrDefault(trigram);
        for (int tried = 0; tried < MaxPositionsTried && at > 0; tried++)
        {
            int length = 3;
            while (length <= Math.Min(run.Length, at) && _text[at - length] == _text[run.Position + 1 - length])
            {
                length++;
            }

            if (length > best.Length)
            {
                best = new ManuscriptRun(at, length);
            }

            at = _earlier[at];
        }

        return best;
    }
}
