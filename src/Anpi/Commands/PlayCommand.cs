using System.CommandLine;
using Anpi.Audio;
using Anpi.Files;

namespace Anpi.Commands;

internal static class PlayCommand
{
    private static readonly Option<string> Device = new("--device")
    {
        Description = "The ALSA device to play on",
        HelpName = "NAME",
        DefaultValueFactory = _ => "default",
    };

    public static Command Create()
    {
        var command = new Command("play", "Play messages: by number, or those that the box would play for a name")
        {
            Options.Data,
            Options.Text,
            Options.Audio,
            Selection.Numbers,
            Device,
            Options.Speaker,
        };
        command.SetAction(Run);
        return command;
    }

    /// <exception cref="IOException">There is no such device.</exception>
    public static void Play(string device, IEnumerable<float[]> sound)
    {
        using var output = new AlsaOutput(device);
        foreach (float[] piece in sound.SelectMany(block => block.Chunk(Sound.Rate / 10)))
        {
            output.Write(piece);
        }

        output.Drain();
    }

    private static void Run(ParseResult arguments)
    {
        string? wav = Options.SpeakerIn(arguments);
        using var archive = new OpenArchive(arguments, onlyReads: true);
        Selected[] chosen = Selection.Of(arguments, archive);
        if (chosen.Length == 0)
        {
            return;
        }

        Selected[] audible = [.. chosen.Where(item => item.Message.HasAudio)];
        if (audible.Length == 0)
        {
            throw new BadInputException(
                $"message {chosen[0].Message.Id} was imported as phones from {chosen[0].Message.Source}, so the archive has no sound for it"
            );
        }

        IEnumerable<float[]> sound = audible.Select(item => item.Excerpt.Samples(archive.Data));
        if (wav is not null)
        {
            WavWriter.Write(wav, sound);
            Terminal.Line($"{Terminal.Count(audible.Length, "message")} written to {wav}");
            return;
        }

        try
        {
            Play(arguments.GetValue(Device)!, sound);
        }
        catch (IOException error)
        {
            throw new IOException(
                $"cannot play ({error.Message}); choose a card with --device, or write a file with --speaker OUT.wav",
                error
            );
        }
    }
}
