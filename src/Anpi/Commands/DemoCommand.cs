using System.CommandLine;
using Anpi.Audio;
using Anpi.Demo;
using Anpi.Device;
using Anpi.Files;

namespace Anpi.Commands;

internal static class DemoCommand
{
    private const string Fallback = "anpi-demo.wav";

    private static readonly Option<string> Radio = new("--radio")
    {
        Description = "The broadcast; by default a synthetic sample",
        HelpName = "FILE",
    };
    private static readonly Option<string> Ask = new("--ask")
    {
        Description = $"The spoken name, at most {Listener.MaxSeconds} seconds; by default one from the sample",
        HelpName = "FILE",
    };

    public static Command Create()
    {
        var command = new Command(
            "demo",
            "Run the whole appliance on files: record a broadcast, press the button, ask, and hear the answer"
        )
        {
            Radio,
            Ask,
            Options.Speaker,
            Options.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult arguments)
    {
        (string radio, string ask) = (
            arguments.GetValue(Radio) ?? Shipped.Path("sample/broadcast.opus"),
            arguments.GetValue(Ask) ?? Shipped.Path("sample/question.opus")
        );
        string? wav = Options.SpeakerIn(arguments);
        Console.Error.WriteLine(
            Terminal.Safe(
                $"Recording {Path.GetFileName(radio)}, then pressing the button and asking {Path.GetFileName(ask)}"
            )
        );
        Rehearsal rehearsal = Rehearsal.Run(radio, AudioFile.ReadShort(ask, Listener.MaxSeconds), seconds =>
            Terminal.Progress($"{Terminal.Clock(seconds)} recorded")
        );
        Terminal.EndProgress();
        new AnswerReport(null, rehearsal.Question, rehearsal.Answer, Top: 5, rehearsal.Took).Print(
            arguments.GetValue(Options.Json)
        );
        if (rehearsal.NotHeard is { } reason)
        {
            Console.Error.WriteLine($"The box asked again: {reason}.");
        }

        if (wav is null && !arguments.GetValue(Options.Json) && !TryPlay(rehearsal.Sound))
        {
            wav = Fallback;
        }

        if (wav is not null)
        {
            WavWriter.Write(wav, [rehearsal.Sound]);
            Console.Error.WriteLine(Terminal.Safe($"What the box said is in {Path.GetFullPath(wav)}"));
        }
    }

    private static bool TryPlay(float[] sound)
    {
        try
        {
            PlayCommand.Play("default", [sound]);
            return true;
        }
        catch (IOException)
        {
            Console.Error.WriteLine("There is no sound card to play on.");
            return false;
        }
    }
}
