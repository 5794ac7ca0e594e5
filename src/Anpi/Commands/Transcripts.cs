using System.Text;
using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Commands;

/// <summary>The text files of an export. Each says that a machine made it.</summary>
internal sealed class Transcripts : IDisposable
{
    private const string Warning =
        "機械による聞き取りです。間違いがあります。必ず音声で確かめてください。 Machine-made transcript: it has errors, so listen before acting on it.";
    private const int CueMs = 5000;

    private readonly StreamWriter _list,
        _text;

    public Transcripts(string folder)
    {
        // Excel and Notepad need the byte-order mark to read Japanese.
        StreamWriter Create(string name) =>
            new(Path.Combine(folder, name), append: false, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true))
            {
                NewLine = "\r\n",
            };
        (_list, _text) = (Create("messages.csv"), Create("transcript.txt"));
        _list.WriteLine("message,file,source,start,end,machine_heard,machine_transcript,machine_confidence");
        _text.WriteLine(Warning);
    }

    /// <summary>Subtitles for the message's own sound file.</summary>
    public static string WebVtt(Message message, Word[] words)
    {
        string Time(long ms) =>
            TimeSpan
                .FromMilliseconds(Math.Clamp(ms, message.StartMs, message.EndMs) - message.StartMs)
                .ToString(@"hh\:mm\:ss\.fff", null);
        var text = new StringBuilder($"WEBVTT\n\nNOTE {Warning}\n");
        for (int first = 0, at = 0; at < words.Length; at++)
        {
            if (words[at].EndsSentence || at == words.Length - 1 || words[at + 1].EndMs - words[first].StartMs > CueMs)
            {
                text.Append(
                    null,
                    $"\n{Time(words[first].StartMs)} --> {Time(Math.Max(words[at].EndMs, words[first].StartMs + 1))}\n{(first == 0 ? "（機械の聞き取り）" : "")}{System.Net.WebUtility.HtmlEncode(Word.Text(words[first..(at + 1)]))}\n"
                );
                first = at + 1;
            }
        }

        return text.ToString();
    }

    public void Add(Message message, string file, Word[] words)
    {
        _list.WriteLine(
            $"{message.Id},{file},{Cell(message.Source)},{message.StartMs / 1000.0},{message.EndMs / 1000.0},{Kana.Spell(PhoneSlot.BestPhones(message.Slots))},"
                + $"{Cell(Word.Text(words))},{words.Select(word => word.Confidence).DefaultIfEmpty().Average():F2}"
        );
        _text.WriteLine();
        _text.WriteLine(
            $"[{message.Id}] {Terminal.Safe(message.Source)} {Terminal.Clock(message.StartMs / 1000.0)}-{Terminal.Clock(message.EndMs / 1000.0)}"
        );
        _text.WriteLine(Word.Text(words));
    }

    public void Dispose()
    {
        _list.Dispose();
        _text.Dispose();
    }

    /// <summary>Quoted, and kept from being taken for a formula.</summary>
    private static string Cell(string text) =>
        $"\"{(text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" : "")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
