using System.Net;
using System.Text;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Commands;

/// <summary>Subtitles for an exported message's own sound file.</summary>
internal static class WebVtt
{
    private const int MaxCueMs = 5000;

    /// <param name="sounds">What the sound file is made of; none when there is no such file.</param>
    public static string Of(Excerpt excerpt, ExcerptSound[] sounds, Word[] heading, Word[] words)
    {
        (TimeRange? Source, long Ms)[] pieces =
            sounds.Length > 0
                ? [.. sounds.Select(sound => (sound.Source, (long)sound.Samples.Length / Sound.SamplesPerMs))]
                : [.. excerpt.Spans.Select(span => ((TimeRange?)span, span.LengthMs))];
        var text = new StringBuilder($"WEBVTT\n\nNOTE {Transcripts.Warning}\n");
        foreach ((int number, Word[] cue) in Cues(heading).Concat(Cues(words)).Index())
        {
            long startMs = cue[0].StartMs;
            long endMs = Math.Max(cue[^1].EndMs, startMs + 1);
            string label = number == 0 ? "（機械の聞き取り）" : "";
            text.Append($"\n{Timestamp(pieces, startMs)} --> {Timestamp(pieces, endMs)}\n");
            text.Append($"{label}{WebUtility.HtmlEncode(Word.Text(cue))}\n");
        }

        return text.ToString();
    }

    /// <summary>A cue ends with its sentence, or before a word that would make it too long.</summary>
    private static IEnumerable<Word[]> Cues(Word[] words)
    {
        int first = 0;
        for (int at = 0; at < words.Length; at++)
        {
            int next = at + 1;
            bool nextFits = next < words.Length && words[next].EndMs - words[first].StartMs <= MaxCueMs;
            if (words[at].EndsSentence || !nextFits)
            {
                yield return words[first..next];
                first = next;
            }
        }
    }

    /// <summary>Where a time of the recording falls in the sound file.</summary>
    private static string Timestamp((TimeRange? Source, long Ms)[] pieces, long ms)
    {
        int piece = Math.Max(0, Array.FindLastIndex(pieces, piece => piece.Source?.StartMs <= ms));
        long withinMs = Math.Clamp(ms - pieces[piece].Source?.StartMs ?? 0, 0, pieces[piece].Ms);
        long intoFileMs = pieces[..piece].Sum(earlier => earlier.Ms) + withinMs;
        return TimeSpan.FromMilliseconds(intoFileMs).ToString(@"hh\:mm\:ss\.fff", null);
    }
}
