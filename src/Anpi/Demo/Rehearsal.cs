using Anpi.Audio;
using Anpi.Device;
using Anpi.Search;

namespace Anpi.Demo;

/// <summary>One broadcast and one question put to the real service, on an archive that is thrown away afterwards.</summary>
/// <param name="NotHeard">Why the box asked again instead of answering.</param>
/// <param name="Sound">What the speaker played in reply.</param>
internal sealed record Rehearsal(Question Question, Answer Answer, TimeSpan Took, string? NotHeard, float[] Sound)
{
    public static Rehearsal Run(string broadcast, float[] name, Action<double> progress)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("anpi-demo-");
        try
        {
            var radio = new FileRadio(AudioFile.Read(broadcast));
            using var box = new FileBox(
                new Settings { Data = scratch.FullName, RadioName = Path.GetFileName(broadcast) },
                radio,
                log: _ => { }
            );
            void WaitFor(Func<bool> done) =>
                box.WaitFor(() =>
                    radio.Failure is { } failure ? throw failure
                    : Array.Find(box.Appliance.Faults.Current, report => report.Fault == Fault.CardFailing).Detail
                        is { } cause
                        ? throw new IOException($"the demo cannot record: {cause}")
                    : done()
                );
            WaitFor(() =>
            {
                progress(box.Appliance.Recorder.DurableSeconds);
                return box.Appliance.HasCaughtUp;
            });

            var result = new Rehearsal(
                new Question([], Spoken: true),
                new Answer([], default),
                TimeSpan.Zero,
                null,
                []
            );
            box.Appliance.Answerer.Answered += (question, answer, took) =>
                result = result with { Question = question, Answer = answer, Took = took };
            box.Ask(name);
            // Either the offer to watch has been spoken, or the box is listening again.
            WaitFor(() =>
                box.Appliance.Listener.IsListening
                || (box.Played.Contains(new Speech.Prompt("offer-watch")) && box.Appliance.Speaker.IsQuiet)
            );
            return result with
            {
                Sound = box.Speaker.Take(),
                NotHeard = box.Appliance.Listener.IsListening ? box.Played.OfType<Speech.Prompt>().First().Name : null,
            };
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
