using Anpi.Audio;
using Anpi.Device;
using Anpi.Search;

namespace Anpi.Demo;

/// <summary>
/// One broadcast and one question put to the real service, on an archive that is thrown away afterwards.
/// </summary>
/// <param name="NotHeard">Why the box asked again instead of answering.</param>
/// <param name="Sound">What the speaker played in reply.</param>
internal sealed record Rehearsal(Question Question, Answer Answer, TimeSpan Took, string? NotHeard, float[] Sound)
{
    /// <param name="broadcasts">Sound files, which are recorded as one under the first one's name.</param>
    public static Rehearsal Run(string[] broadcasts, float[] name, Action<double> progress)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("anpi-demo-");
        try
        {
            var radio = new FileRadio(broadcasts.SelectMany(AudioFile.Read));
            var station = new StationSettings(1) { Name = Path.GetFileName(broadcasts[0]) };
            var settings = new Settings { Data = scratch.FullName, Radio = station };
            using var box = new FileBox(settings, radio, log: _ => { });
            Record(box, radio, progress);
            return Ask(box, radio, name);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static void Record(FileBox box, FileRadio radio, Action<double> progress) =>
        box.WaitFor(() =>
        {
            ThrowIfRecordingFailed(box, radio);
            progress(box.Appliance.DurableSeconds);
            return box.Appliance.HasCaughtUp;
        });

    private static Rehearsal Ask(FileBox box, FileRadio radio, float[] name)
    {
        var nothingAsked = new Question([], Spoken: true);
        var result = new Rehearsal(nothingAsked, new Answer([], default), TimeSpan.Zero, NotHeard: null, Sound: []);
        box.Appliance.Answered += (question, answer, took) =>
            result = result with { Question = question, Answer = answer, Took = took };

        box.Ask(name);
        box.WaitFor(() =>
        {
            ThrowIfRecordingFailed(box, radio);
            return IsAskingAgain(box) || HasOfferedWatch(box);
        });

        float[] sound = box.Speaker.Take();
        string? notHeard = IsAskingAgain(box) ? box.Played.OfType<Speech.Prompt>().First().Name : null;
        return result with { Sound = sound, NotHeard = notHeard };
    }

    private static bool IsAskingAgain(FileBox box) => box.Appliance.Listener.IsListening;

    private static bool HasOfferedWatch(FileBox box) =>
        box.Played.Contains(new Speech.Prompt("offer-watch")) && box.Appliance.IsQuiet;

    private static void ThrowIfRecordingFailed(FileBox box, FileRadio radio)
    {
        if (radio.Failure is { } failure)
        {
            throw failure;
        }

        foreach ((Fault fault, string detail) in box.Appliance.Faults.Current)
        {
            if (fault == Fault.CardFailing)
            {
                throw new IOException($"the demo cannot record: {detail}");
            }
        }
    }
}
