using Anpi.Archive;

namespace Anpi.Device;

/// <summary>Checks what raises no events, and keeps the service in touch with other programs.</summary>
internal sealed class Supervisor(
    DataFolder data,
    Radio radio,
    Recorder recorder,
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

    public ServiceReport Report =>
        new(
            Faults: faults.Current.ToDictionary(report => Wording.Name(report.Fault), report => report.Detail),
            LevelDb: Math.Round(recorder.LevelDb),
            Overruns: radio.Overruns,
            Gaps: radio.Gaps,
            GapSeconds: Math.Round(radio.GapSeconds),
            DroppedSeconds: Math.Round(recorder.DroppedSeconds)
        );

    /// <summary>
    /// Null while sound is reaching the card. Null too when the box is already saying why it is not, because
    /// restarting does not plug a radio in.
    /// </summary>
    public string? Starvation
    {
        get
        {
            bool isOverdue = !radio.HasEnded && recorder.SinceDurable > StarvedAfter;
            bool isExplained = radio.IsMissing || recorder.IsFailing;
            return isOverdue && !isExplained ? "no sound is reaching the card" : null;
        }
    }

    public void Round(CancellationToken stop)
    {
        edges.Supervise?.Invoke(faults);
        faults.Report(this, Fault.CardFailing, Starvation);
        ExchangeMail();
        stop.WaitHandle.WaitOne(CheckEveryMs);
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
