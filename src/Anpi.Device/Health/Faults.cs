namespace Anpi.Device;

/// <summary>Each has a prompt, <c>fault-</c> and its name.</summary>
public enum Fault
{
    NoRadio,
    NoSignal,
    CardFull,
    CardFailing,
    NoMicrophone,
    NoSpeaker,
    StuckButton,
    NoButton,
    NoTuner,
    NoBatteryMeter,
    BadConfig,
    BadManuscript,
    LowBattery,
    UnderVoltage,
}

/// <summary>What is wrong now. Each part of the service reports for itself, from any thread, and every change is logged.</summary>
public sealed class Faults(Action<string> log)
{
    private const int NoSpaceLeft = 28,
        QuotaExceeded = 122,
        SqliteFull = 13;

    private readonly Dictionary<object, (Fault Fault, string Detail)> _reports = [];

    public (Fault Fault, string Detail)[] Current
    {
        get
        {
            lock (_reports)
            {
                return [.. _reports.Values.DistinctBy(report => report.Fault).OrderBy(report => report.Fault)];
            }
        }
    }

    public static bool StopsRecording(Fault fault) =>
        fault is Fault.NoRadio or Fault.NoSignal or Fault.CardFull or Fault.CardFailing or Fault.NoTuner;

    /// <summary>Replaces what <paramref name="reporter"/> said before. With no detail, it finds nothing wrong.</summary>
    public void Report(object reporter, Fault fault, string? detail)
    {
        if (detail is null)
        {
            Clear(reporter);
            return;
        }

        lock (_reports)
        {
            if (!_reports.TryGetValue(reporter, out var before) || before.Fault != fault)
            {
                log($"{Wording.PromptFor(fault)}: {detail}");
            }

            _reports[reporter] = (fault, detail);
        }
    }

    public void ReportStorage(object reporter, Exception error) =>
        Report(
            reporter,
            error
                is IOException { HResult: NoSpaceLeft or QuotaExceeded }
                    or Microsoft.Data.Sqlite.SqliteException { SqliteErrorCode: SqliteFull }
                ? Fault.CardFull
                : Fault.CardFailing,
            error.Message
        );

    public void Clear(object reporter)
    {
        lock (_reports)
        {
            if (_reports.Remove(reporter, out var before))
            {
                log($"{Wording.PromptFor(before.Fault)}: over");
            }
        }
    }
}
