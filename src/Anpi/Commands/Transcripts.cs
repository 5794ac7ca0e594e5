using System.Text;
using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Commands;

/// <summary>The text files of an export. Each says that a machine made it.</summary>
internal sealed class Transcripts : IDisposable
{
    public const string Warning =
        "機械による聞き取りです。間違いがあります。必ず音声で確かめてください。 Machine-made transcript: it has errors, so listen before acting on it.";

    public const string UnknownList = "（何の名簿かは、わかりません）";

    private readonly StreamWriter _csv;
    private readonly StreamWriter _text;

    public Transcripts(string folder)
    {
        _csv = Create(Path.Combine(folder, "messages.csv"));
        _text = Create(Path.Combine(folder, "transcript.txt"));
        _csv.WriteLine(
            "message,file,source,start,end,machine_heard,machine_transcript,machine_confidence,machine_list_heading,station"
        );
        _text.WriteLine(Warning);
    }

    /// <param name="heading">Empty when the message is in no list.</param>
    public void Add(Message message, string soundFile, Word[] words, string heading)
    {
        string transcript = Word.Text(words);
        double confidence = words.Select(word => word.Confidence).DefaultIfEmpty().Average();
        string[] cells =
        [
            $"{message.Id}",
            soundFile,
            Cell(message.Source),
            $"{message.StartMs / 1000.0}",
            $"{message.EndMs / 1000.0}",
            Kana.Spell(PhoneSlot.BestPhones(message.Slots)),
            Cell(transcript),
            $"{confidence:F2}",
            Cell(heading),
            Cell(message.Station ?? ""),
        ];
        _csv.WriteLine(string.Join(',', cells));

        string times = Terminal.ClockRange(message.StartMs, message.EndMs);
        _text.WriteLine();
        _text.WriteLine($"[{message.Id}] {Terminal.Safe(message.Source)} {times}");
        if (message.Station is { } station)
        {
            _text.WriteLine($"放送局：{Terminal.Safe(station)}");
        }

        if (heading != "")
        {
            _text.WriteLine($"名簿の見出し：{heading}");
        }

        _text.WriteLine(transcript);
    }

    public void Dispose()
    {
        _csv.Dispose();
        _text.Dispose();
    }

    private static StreamWriter Create(string path)
    {
        // Excel and Notepad need the byte-order mark to read Japanese.
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: true);
        return new StreamWriter(path, append: false, encoding) { NewLine = "\r\n" };
    }

    /// <summary>Quotes the text, and keeps a spreadsheet from taking it for a formula.</summary>
    private static string Cell(string text)
    {
        bool looksLikeFormula = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
        string prefix = looksLikeFormula ? "'" : "";
        string escaped = text.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{prefix}{escaped}\"";
    }
}
