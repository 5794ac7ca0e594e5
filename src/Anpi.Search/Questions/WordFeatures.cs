using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>
/// What the CRF sees of each word: the four kinds of Yamamoto's table 1, and the phrases by pitch. It departs from the table by seeing
/// the word itself, and its neighbours' parts of speech, which carry over to wordings that it was not trained on.
/// </summary>
internal static class WordFeatures
{
    private const int ReachWords = 7;
    private const int PauseMs = 150;
    private const string SmallKana = "ャュョァィゥェォ";

    public static (string Name, double Value)[][] Of(Word[] words, Prosody? prosody) =>
        [.. words.Select((_, at) => At(words, at, prosody).ToArray())];

    /// <summary>A name or a place is known by its class: which one it is says nothing about the sentence.</summary>
    private static string Id(Word word) =>
        word.Term.IsPerson || word.Term.Class is Term.Place or Term.Spelled ? word.Term.Class : word.Term.Kana;

    private static IEnumerable<(string, double)> At(Word[] words, int at, Prosody? prosody)
    {
        IEnumerable<(string, double)> features = OfContext(words, at).Concat(OfWord(words, at));
        return prosody is null ? features : features.Concat(OfPhrase(words, at, prosody));
    }

    /// <summary>The word and those around it. A feature's prefix tells on which side its word is, and whether it is adjacent.</summary>
    private static IEnumerable<(string, double)> OfContext(Word[] words, int at)
    {
        int first = Math.Max(-1, at - ReachWords);
        int last = Math.Min(words.Length, at + ReachWords);
        for (int other = first; other <= last; other++)
        {
            string place = (other - at) switch
            {
                < -1 => "<<",
                -1 => "<",
                0 => "",
                1 => ">",
                _ => ">>",
            };
            if (other < 0 || other == words.Length)
            {
                yield return ($"{place}edge", 1);
                continue;
            }

            // A doubtful word says less about its neighbours.
            Word word = words[other];
            bool isFar = Math.Abs(other - at) > 1;
            double weight = isFar ? 0.5 * word.Confidence : 0.5 + 0.5 * word.Confidence;
            yield return ($"{place}word {Id(word)}", weight);
            yield return ($"{place}confidence", isFar ? word.Confidence / 6.0 : word.Confidence);
            yield return ($"{place}class {word.Term.Class}", isFar ? weight / 2 : 1);
        }
    }

    private static IEnumerable<(string, double)> OfWord(Word[] words, int at)
    {
        Word word = words[at];
        int syllables = word.Term.Kana.Count(letter => !SmallKana.Contains(letter));
        int requestLetters = words.Sum(other => other.Term.Kana.Length);
        yield return ("any", 1);
        yield return ($"syllables {Math.Min(6, syllables)}", 1);
        yield return Flag("pause before", at > 0 && word.StartMs - words[at - 1].EndMs >= PauseMs);
        yield return Flag("pause after", at + 1 < words.Length && words[at + 1].StartMs - word.EndMs >= PauseMs);
        yield return ($"whole {Math.Min(8, requestLetters / 3)}", 1);
    }

    private static IEnumerable<(string, double)> OfPhrase(Word[] words, int at, Prosody prosody)
    {
        long middle = MiddleFrame(words[at]);
        bool BeginsHere(PhraseTree phrase) => phrase.Holds(middle) && !phrase.Holds(MiddleFrame(words[at - 1]));
        yield return Flag("filler phrase", Array.Exists(prosody.Fillers, phrase => phrase.Holds(middle)));
        yield return Flag("important phrase", prosody.Important.Holds(middle));
        yield return Flag("begins phrase", at > 0 && Array.Exists(prosody.Phrases, BeginsHere));
        yield return ($"phrases {Math.Min(4, prosody.Phrases.Length)}", 1);
    }

    private static long MiddleFrame(Word word) => (word.StartMs + word.EndMs) / 2 / PhoneSlot.FrameMs;

    private static (string, double) Flag(string name, bool holds) => (name, holds ? 1 : 0);
}
