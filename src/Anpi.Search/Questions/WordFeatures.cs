using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>
/// What the CRF sees of each word: the four kinds of Yamamoto's table 1, and the phrases by pitch. It departs from the table by seeing
/// the word itself, and its neighbours' parts of speech, which carry over to wordings that it was not trained on.
/// </summary>
internal static class WordFeatures
{
    private const int Reach = 7,
        PauseMs = 150;

    public static (string Name, double Value)[][] Of(Word[] words, Prosody? prosody) =>
        [.. words.Select((_, at) => At(words, at, prosody).ToArray())];

    /// <summary>A name or a place is known by its class: which one it is says nothing about the sentence.</summary>
    private static string Id(Word word) =>
        word.Term.IsPerson || word.Term.Class is Term.Place or Term.Spelled ? word.Term.Class : word.Term.Kana;

    private static IEnumerable<(string, double)> At(Word[] words, int at, Prosody? prosody)
    {
        for (int other = Math.Max(-1, at - Reach); other <= Math.Min(words.Length, at + Reach); other++)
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
            double weight = place.Length == 2 ? 0.5 * words[other].Confidence : 0.5 + 0.5 * words[other].Confidence;
            yield return ($"{place}word {Id(words[other])}", weight);
            yield return ($"{place}confidence", words[other].Confidence / (place.Length == 2 ? 6.0 : 1));
            yield return ($"{place}class {words[other].Term.Class}", place.Length == 2 ? weight / 2 : 1);
        }

        Word word = words[at];
        yield return ("any", 1);
        yield return (
            $"syllables {Math.Min(6, word.Term.Kana.Count(letter => !"ャュョァィゥェォ".Contains(letter)))}",
            1
        );
        yield return ("pause before", at > 0 && word.StartMs - words[at - 1].EndMs >= PauseMs ? 1 : 0);
        yield return ("pause after", at + 1 < words.Length && words[at + 1].StartMs - word.EndMs >= PauseMs ? 1 : 0);
        yield return ($"whole {Math.Min(8, words.Sum(other => other.Term.Kana.Length) / 3)}", 1);
        if (prosody is not null)
        {
            long middle = (word.StartMs + word.EndMs) / 2 / PhoneSlot.FrameMs;
            yield return ("filler phrase", Array.Exists(prosody.Fillers, phrase => phrase.Holds(middle)) ? 1 : 0);
            yield return ("important phrase", prosody.Important.Holds(middle) ? 1 : 0);
            yield return (
                "begins phrase",
                at > 0
                && Array.Exists(prosody.Phrases, phrase =>
                    phrase.Holds(middle)
                    && !phrase.Holds((words[at - 1].StartMs + words[at - 1].EndMs) / 2 / PhoneSlot.FrameMs)
                )
                    ? 1
                    : 0
            );
            yield return ($"phrases {Math.Min(4, prosody.Phrases.Length)}", 1);
        }
    }
}
