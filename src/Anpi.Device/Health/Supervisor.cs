using Anpi.Archive;

namespace Anpi.Device;

/// <summary>Checks what raises no events, and keeps the service in touch with other programs.</summary>
internal sealed class Supervisor(
    DataFolder data,
    Stations stations,
    DialogueLoop dialogue,
    Edges edges,
    Faults faults,
    Action<Event> post,
    Action<string> log
)
{
    public static readonly TimeSpan StarvedAfter = TimeSpan.FromSeconds(20);

    private const int CheckEveryMs = 2000;

    private readonly Mailbox _mailbox = new(data, edges.Time);

    public ServiceReport Report
    {
        get
        {
            StationReport[] each = Array.ConvertAll(stations.All, station => station.Report);
            double levelDb = stations.AreSeveral
                ? each.Min(station => station.LevelDb)
                : Math.Round(stations.All[0].Recorder.LevelDb);
            return new ServiceReport(
                Faults: faults.Current.ToDictionary(report => Wording.Name(report.Fault), report => report.Detail),
                LevelDb: levelDb,
                Overruns: stations.Radios.Sum(radio => radio.Overruns),
                Gaps: stations.Radios.Sum(radio => radio.Gaps),
                GapSeconds: Math.Round(stations.Radios.Sum(radio => radio.GapSeconds)),
                DroppedSeconds: each.Sum(station => station.DroppedSeconds)
            )
            {
                Stations = stations.AreSeveral ? each : null,
                BehindSeconds = each.Sum(station => station.BehindSeconds),
            };
        }
    }

    /// <summary>
    /// Null while any station's sound is reaching the card. Null too when the box is already saying why none is,
    /// because restarting does not plug a radio in.
    /// </summary>
    public string? Starvation =>
        !stations.IsAnyFlowing && Array.Exists(stations.All, station => station.IsStarved)
            ? "no sound is reaching the card"
            : null;

    public void Round(CancellationToken stop)
    {
        edges.Supervise?.Invoke(faults);
        faults.Report(this, Fault.CardFailing, Starvation);
        ReportStarvedStations();
        ExchangeMail();
        stop.WaitHandle.WaitOne(CheckEveryMs);
    }

    /// <summary>While another station's sound reaches the card, it is not the card that fails.</summary>
    private void ReportStarvedStations()
    {
        foreach (Station station in stations.All)
        {
            bool isAlone = station.IsStarved && stations.IsAnyFlowing;
            station.Faults.Report(station, Fault.NoRadio, isAlone ? "none of its sound is reaching the card" : null);
        }
    }

    private void ExchangeMail()
    {
        try
        {
            _mailbox.Leave(Report, dialogue.IsCommissioned);
            foreach (string notice in _mailbox.TakeNotices())
            {
                log($"notice: {notice}");
                post(new Event.Noticed(notice));
            }
        }
        catch (Exception error) when (Storage.IsFailure(error))
        {
            // The recorder meets the same failure, and reports it.
        }
    }
}
