using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>Numbers the manuscripts' words from <see cref="NGram.FirstWord"/>, in the order in which they are met.</summary>
/// <param name="registersUnknown">Whether a word that the long-term model lacks is registered, or left unknown.</param>
internal sealed class ManuscriptVocabulary(WordModel model, bool registersUnknown)
{
    private readonly List<Headword> _words = [];
    private readonly Dictionary<Term, int> _numbers = [];

    public IReadOnlyList<Headword> Words => _words;

    public int TokenCount => NGram.FirstWord + _words.Count;

    /// <returns>The numbers of the sentence's words, and <see cref="NGram.End"/>.</returns>
    public int[] Add(Term[] sentence) => [.. sentence.Select(NumberOf), NGram.End];

    /// <summary>What the long-term model gives a trigram that is numbered as here.</summary>
    public float LongTermLogProbability(NGram longTerm, int older, int last, int word) =>
        longTerm.LogProbability(TokenOf(older), TokenOf(last), TokenOf(word)) + _words[word - NGram.FirstWord].Share;

    private int TokenOf(int number) => number < NGram.FirstWord ? number : _words[number - NGram.FirstWord].Token;

    private int NumberOf(Term term)
    {
        if (_numbers.TryGetValue(term, out int number))
        {
            return number;
        }

        number = NGram.Unknown;
        if (InLongTermModel(term) is { } word)
        {
            number = TokenCount;
            _words.Add(new Headword(term.Written, term.Kana, word.Token, (float)word.Share, Hope: 0));
        }

        _numbers[term] = number;
        return number;
    }

    private Lexicon.Word? InLongTermModel(Term term)
    {
        if (term.Kana.Length == 0)
        {
            return null;
        }

        Lexicon.Word? known = model.Find(term);
        return known is null && registersUnknown ? model.Register(term) : known;
    }
}
