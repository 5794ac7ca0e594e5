using System.Text;
using Anpi.Archive;
using Anpi.Files;

namespace Anpi.Device;

/// <summary>The files through which the service and other programs tell each other things. For one thread.</summary>
internal sealed class Mailbox(DataFolder data, TimeProvider time)
{
    private const int ReportEveryMs = 300_000;

    private static readonly string[] Prompts =
    [
        "stick-sharing",
        "stick-done",
        "stick-shared",
        "stick-again",
        "stick-failed",
    ];

    private string _reportedGist = "";
    private long _reportedAtMs;

    /// <param name="commissioned">The technician's test has passed, and need not be run again.</param>
    public void Leave(ServiceReport report, bool commissioned)
    {
        string gist = Gist(report);
        bool isDue = time.UptimeMs() - _reportedAtMs > ReportEveryMs;
        if (gist != _reportedGist || isDue)
        {
            Folder.ReplaceFile(data.ServiceReport, Encoding.UTF8.GetBytes(report.ToJson()));
            _reportedGist = gist;
            _reportedAtMs = time.UptimeMs();
        }

        if (commissioned && !File.Exists(data.Commissioned))
        {
            Folder.ReplaceFile(data.Commissioned, []);
        }
    }

    /// <summary>The prompts that a file named after them asks for. Each is given once.</summary>
    public IEnumerable<string> TakeNotices()
    {
        foreach (string prompt in Prompts)
        {
            string path = Path.Combine(data.Root, $"{prompt}.notice");
            if (File.Exists(path))
            {
                File.Delete(path);
                yield return prompt;
            }
        }
    }

    /// <summary>
    /// A level wanders, so only its passing from silence to sound is worth a write of its own. Likewise, only that
    /// recognition has fallen behind is, and not each second of it.
    /// </summary>
    private static string Gist(ServiceReport report)
    {
        static double Heard(double levelDb) => levelDb < Recorder.SilenceDb ? 0 : 1;
        static StationReport Steady(StationReport station) =>
            station with
            {
                LevelDb = Heard(station.LevelDb),
                // One station may be away for days while the others record.
                GapSeconds = 0,
                DroppedSeconds = 0,
                BehindSeconds = Math.Sign(station.BehindSeconds),
            };

        ServiceReport steady = report with
        {
            LevelDb = Heard(report.LevelDb),
            GapSeconds = report.Stations is null ? report.GapSeconds : 0,
            DroppedSeconds = 0,
            BehindSeconds = Math.Sign(report.BehindSeconds),
            Stations = report.Stations?.Select(Steady).ToArray(),
        };
        return steady.ToJson();
    }
}
