using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>A word that the recogniser heard.</summary>
/// <param name="FirstSlot">With <paramref name="EndSlot"/>, the range of slots that it covers; empty for a vowel that merged with the one before.</param>
/// <param name="Confidence">Its posterior among the rival words of the decoding, from 0 to 1.</param>
public sealed record Word(
    Term Term,
    int FirstSlot,
    int EndSlot,
    long StartMs,
    long EndMs,
    float Confidence,
    bool EndsSentence = false
)
{
    public static string Text(IEnumerable<Word> words) =>
        string.Concat(words.Select(word => word.Term.Written + (word.EndsSentence ? "。" : "")));

    /// <summary>As the index holds them.</summary>
    public static byte[] Phones(IEnumerable<Word> words) =>
        PhoneSlot.BestPhones(words.SelectMany(word => Kana.Pronounce(word.Term.Kana)));
}
