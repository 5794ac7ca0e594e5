using System.Net;
using System.Text;
using Anpi.Archive;
using Anpi.Recognition;

namespace Anpi.Commands;

/// <summary>Subtitles for an exported message's own sound file.</summary>
internal static class WebVtt
{
    private const int MaxCueMs = 5000;

    public static string Of(Message message, Word[] words)
    {
        var text = new StringBuilder($"WEBVTT\n\nNOTE {Transcripts.Warning}\n");
        foreach ((int number, Word[] cue) in Cues(words).Index())
        {
            long startMs = cue[0].StartMs;
            long endMs = Math.Max(cue[^1].EndMs, startMs + 1);
            string label = number == 0 ? "（機械の聞き取り）" : "";
            text.Append($"\n{Timestamp(message, startMs)} --> {Timestamp(message, endMs)}\n");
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

    private static string Timestamp(Message message, long ms)
    {
        long intoMessageMs = Math.Clamp(ms, message.StartMs, message.EndMs) - message.StartMs;
        return TimeSpan.FromMilliseconds(intoMessageMs).ToString(@"hh\:mm\:ss\.fff", null);
    }
}
