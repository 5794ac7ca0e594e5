using System.CommandLine;
using System.Text;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Commands;

internal static class ExportCommand
{
    private static readonly Option<string> Out = new("--out") { Description = "The folder to write to; created when missing", HelpName = "DIR", Required = true };

    public static Command Create()
    {
        var command = new Command("export", "Write messages as WAV files, with a list in messages.csv: all of them, or those chosen")
        {
            Options.Data, Out, Options.Text, Options.Audio, Selection.Numbers,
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
        IEnumerable<Message> messages = Selection.IsGiven(arguments) ? Selection.Of(arguments, archive) : archive.Messages.All();
        Directory.CreateDirectory(folder);
        // Excel needs the byte-order mark to read Japanese.
        using var list = new StreamWriter(Path.Combine(folder, "messages.csv"), append: false, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true)) { NewLine = "\r\n" };
        list.WriteLine("message,file,source,start,end,machine_heard");
        long count = 0;
        foreach (Message message in messages)
        {
            string file = message.HasAudio ? $"message-{message.Id:D6}.wav" : "";
            if (message.HasAudio)
            {
                WavWriter.Write(Path.Combine(folder, file), message.Sound(archive.Data));
            }

            list.WriteLine($"{message.Id},{file},{Cell(message.Source)},{message.StartMs / 1000.0},{message.EndMs / 1000.0},{Kana.Spell(PhoneSlot.BestPhones(message.Slots))}");
            Terminal.Progress($"{++count:N0} exported");
        }

        Terminal.Line($"{Terminal.Count(count, "message")} written to {folder}");
    }

    /// <summary>Quoted, and kept from being taken for a formula.</summary>
    private static string Cell(string text) => $"\"{(text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" : "")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
