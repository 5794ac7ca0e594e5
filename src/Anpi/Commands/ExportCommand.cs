using System.CommandLine;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Recognition;
using Anpi.Search;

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

        using var archive = new OpenArchive(arguments, onlyReads: true);
        IEnumerable<Selected> selection = Selection.IsGiven(arguments)
            ? Selection.Of(arguments, archive)
            : archive.Messages.All().Select(message => Selection.InContext(message, archive));
        Directory.CreateDirectory(folder);
        using var transcripts = new Transcripts(folder);
        var decoder = new WordDecoder();
        var language = Language.OfBroadcasts(archive.Latest.Adaptation);
        long count = 0;
        foreach ((Message message, Excerpt excerpt, Contents contents) in selection)
        {
            Word[] heading = decoder.Decode(contents.Heading, language);
            Word[] words = decoder.Decode(contents.Own, language);
            string name = $"message-{message.Id:D6}";
            string soundFile = "";
            ExcerptSound[] sounds = [];
            if (message.HasAudio && !arguments.GetValue(NoAudio))
            {
                soundFile = name + ".wav";
                sounds = excerpt.Sounds(archive.Data);
                WavWriter.Write(Path.Combine(folder, soundFile), sounds.Select(sound => sound.Samples));
            }

            File.WriteAllText(Path.Combine(folder, name + ".vtt"), WebVtt.Of(excerpt, sounds, heading, words));
            transcripts.Add(
                message,
                soundFile,
                words,
                excerpt.LacksHeading ? Transcripts.UnknownList : Word.Text(heading)
            );
            count++;
            Terminal.Progress($"{count:N0} exported");
        }

        Terminal.Line($"{Terminal.Count(count, "message")} written to {folder}");
    }
}
