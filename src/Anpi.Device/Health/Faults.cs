using Microsoft.Data.Sqlite;

namespace Anpi.Device;

/// <summary>
/// What is wrong now. Each part of the service reports for itself, from any thread, and every change is logged.
/// </summary>
public sealed class Faults(Action<string> log)
{
    private const int ErrnoNoSpaceLeft = 28;
    private const int ErrnoQuotaExceeded = 122;
    private const int SqliteFull = 13;

    private readonly Dictionary<object, (Fault Fault, string Detail)> _reports = [];

    /// <summary>One report for each kind of fault, in the order of <see cref="Fault"/>.</summary>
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

    internal Fault[] Kinds => [.. Current.Select(report => report.Fault)];

    public static bool StopsRecording(Fault fault) =>
        fault
            is Fault.NoRadio
                or Fault.NoSignal
                or Fault.CardFull
                or Fault.CardFailing
                or Fault.NoTuner
                or Fault.BadSignal
                or Fault.CardReadOnly
                or Fault.SwappedCards;

    /// <summary>
    /// Replaces what <paramref name="reporter"/> said before. With no detail, it finds nothing wrong.
    /// </summary>
    public void Report(object reporter, Fault fault, string? detail)
    {
        if (detail is null)
        {
            Clear(reporter);
            return;
        }

        lock (_reports)
        {
            bool isKnown = _reports.TryGetValue(reporter, out var before) && before.Fault == fault;
            if (!isKnown)
            {
                log($"{Wording.PromptFor(fault)}: {detail}");
            }

            _reports[reporter] = (fault, detail);
        }
    }

    /// <summary>For a part that reports several faults at once: each fault stands as its own reporter.</summary>
    internal void Report(Fault fault, string? detail) => Report(reporter: fault, fault, detail);

    /// <summary>Reports the problems as one fault, which is over when there are none.</summary>
    internal void ReportAll(object reporter, Fault fault, IReadOnlyCollection<string> problems) =>
        Report(reporter, fault, problems.Count == 0 ? null : string.Join("; ", problems));

    internal void ReportStorage(object reporter, Exception error)
    {
        Fault fault = error switch
        {
            IOException { HResult: ErrnoNoSpaceLeft or ErrnoQuotaExceeded } => Fault.CardFull,
            SqliteException { SqliteErrorCode: SqliteFull } => Fault.CardFull,
            _ when Files.WriteRefusal.IsReadOnly(error) => Fault.CardReadOnly,
            _ => Fault.CardFailing,
        };
        Report(reporter, fault, error.Message);
    }

    internal void Clear(object reporter)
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
