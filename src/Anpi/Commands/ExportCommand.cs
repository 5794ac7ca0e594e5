using System.CommandLine;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Recognition;

namespace Anpi.Commands;

internal static class ExportCommand
{
    private static readonly Option<string> Out = new("--out")
    {
        Description = "The folder to write to; created when missing",
        HelpName = "DIR",
        Required = true,
    };
    private static readonly Option<bool> NoAudio = new("--no-audio") { Description = "Write only the transcripts" };

    public static Command Create()
    {
        var command = new Command(
            "export",
            "Write messages as WAV files, with machine-made transcripts as text, CSV and WebVTT: all of them, or those chosen"
        )
        {
            Options.Data,
            Out,
            NoAudio,
            Options.Text,
            Options.Audio,
            Selection.Numbers,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult arguments)
    {
        string folder = arguments.GetValue(Out)!;
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new BadInputException($"--out needs a folder, but '{folder}' is not one");
        }

        using var archive = new OpenArchive(arguments);
        IEnumerable<Message> messages = Selection.IsGiven(arguments)
            ? Selection.Of(arguments, archive)
            : archive.Messages.All();
        Directory.CreateDirectory(folder);
        using var transcripts = new Transcripts(folder);
        var decoder = new WordDecoder();
        var language = Language.OfBroadcasts(archive.Latest.Adaptation);
        long count = 0;
        foreach (Message message in messages)
        {
            Word[] words = decoder.Decode(message.Slots, language);
            string name = $"message-{message.Id:D6}";
            string soundFile = "";
            if (message.HasAudio && !arguments.GetValue(NoAudio))
            {
                soundFile = name + ".wav";
                WavWriter.Write(Path.Combine(folder, soundFile), message.Sound(archive.Data));
            }

            File.WriteAllText(Path.Combine(folder, name + ".vtt"), WebVtt.Of(message, words));
            transcripts.Add(message, soundFile, words);
            count++;
            Terminal.Progress($"{count:N0} exported");
        }

        Terminal.Line($"{Terminal.Count(count, "message")} written to {folder}");
    }
}
