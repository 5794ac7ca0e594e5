using Anpi.Archive;
using Anpi.Files;

namespace Anpi.Device;

/// <summary>The files through which the service and other programs tell each other things. For one thread.</summary>
internal sealed class Mailbox(DataFolder data)
{
    private const int ReportEveryMs = 300_000;

    private static readonly string[] Prompts = ["stick-done", "stick-failed"];

    private string _reported = "";
    private long _reportedAt;

    /// <param name="commissioned">The technician's test has passed, and need not be run again.</param>
    public void Leave(ServiceReport report, bool commissioned)
    {
        // The level wanders, so only its passing from silence to sound is worth a write of its own.
        string gist = (
            report with
            {
                LevelDb = report.LevelDb < Recorder.SilenceDb ? 0 : 1,
                DroppedSeconds = 0,
            }
        ).ToJson();
        if (gist != _reported || Environment.TickCount64 - _reportedAt > ReportEveryMs)
        {
            Folder.ReplaceFile(data.ServiceReport, System.Text.Encoding.UTF8.GetBytes(report.ToJson()));
            (_reported, _reportedAt) = (gist, Environment.TickCount64);
        }

        if (commissioned && !File.Exists(data.Commissioned))
        {
            Folder.ReplaceFile(data.Commissioned, []);
        }
    }

    /// <summary>The prompts that a file named after them asks for. Each is given once.</summary>
    public IEnumerable<string> Notices()
    {
        foreach (string prompt in Prompts.Where(prompt => File.Exists(Path.Combine(data.Root, prompt + ".notice"))))
        {
            File.Delete(Path.Combine(data.Root, prompt + ".notice"));
            yield return prompt;
        }
    }
}
