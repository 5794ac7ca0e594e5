using System.CommandLine;
using Anpi.Audio;
using Anpi.Demo;
using Anpi.Device;
using Anpi.Files;

namespace Anpi.Commands;

internal static class DemoCommand
{
    private const string FallbackWav = "anpi-demo.wav";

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
        string[] radio = arguments.GetValue(Radio) is { } own
            ? [own]
            : [Shipped.Path("sample/broadcast.opus"), Shipped.Path("sample/list.opus")];
        string ask = arguments.GetValue(Ask) ?? Shipped.Path("sample/question.opus");
        string? wav = Options.SpeakerIn(arguments);
        bool json = arguments.GetValue(Options.Json);

        Terminal.Log(
            $"Recording {Path.GetFileName(radio[0])}, then pressing the button and asking {Path.GetFileName(ask)}"
        );
        float[] question = AudioFile.ReadShort(ask, Listener.MaxSeconds);
        Rehearsal rehearsal = Rehearsal.Run(radio, question, ShowProgress);
        Terminal.EndProgress();

        var report = new AnswerReport(Id: null, rehearsal.Question, rehearsal.Answer, Top: 5, rehearsal.Took);
        report.Print(json);
        if (rehearsal.NotHeard is { } reason)
        {
            Console.Error.WriteLine($"The box asked again: {reason}.");
        }

        if (wav is not null)
        {
            Save(wav, rehearsal.Sound);
        }
        else if (!json)
        {
            PlayOrSave(rehearsal.Sound);
        }
    }

    private static void ShowProgress(double seconds) => Terminal.Progress($"{Terminal.Clock(seconds)} recorded");

    private static void PlayOrSave(float[] sound)
    {
        try
        {
            PlayCommand.Play("default", [sound]);
        }
        catch (IOException)
        {
            Console.Error.WriteLine("There is no sound card to play on.");
            Save(FallbackWav, sound);
        }
    }

    private static void Save(string wav, float[] sound)
    {
        WavWriter.Write(wav, [sound]);
        Terminal.Log($"What the box said is in {Path.GetFullPath(wav)}");
    }
}
