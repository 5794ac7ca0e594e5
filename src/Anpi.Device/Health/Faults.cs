using Microsoft.Data.Sqlite;

namespace Anpi.Device;

/// <summary>
/// What is wrong now. Each part of the service reports for itself, from any thread, and every change is logged.
/// </summary>
public sealed class Faults
{
    private const int ErrnoNoSpaceLeft = 28;
    private const int ErrnoQuotaExceeded = 122;
    private const int SqliteFull = 13;

    private readonly Dictionary<(object Reporter, int? Station), Entry> _reports;
    private readonly Action<string> _log;

    // Whom the reports that are made here are about. Null stands for the whole box.
    private readonly StationSettings?[] _subjects;

    public Faults(Action<string> log)
    {
        _reports = [];
        _log = log;
        _subjects = [null];
        WholeBox = this;
    }

    private Faults(Faults wholeBox, StationSettings[] stations)
    {
        _reports = wholeBox._reports;
        _log = wholeBox._log;
        _subjects = [.. stations];
        WholeBox = wholeBox;
    }

    /// <summary>
    /// One report for each kind of fault, in the order of <see cref="Fault"/>. Its detail names every station that has it.
    /// </summary>
    public (Fault Fault, string Detail)[] Current =>
        [
            .. Entries
                .GroupBy(entry => entry.Fault)
                .Select(same => (same.Key, string.Join("; ", same.Select(entry => entry.Subject + entry.Detail)))),
        ];

    internal Fault[] Kinds => [.. Current.Select(report => report.Fault)];

    internal Alarm[] Alarms => Array.ConvertAll(Entries, entry => entry.Alarm);

    /// <summary>For what is no station's fault, whichever station meets it.</summary>
    internal Faults WholeBox { get; }

    private Entry[] Entries
    {
        get
        {
            lock (_reports)
            {
                IEnumerable<Entry> distinct = _reports.Values.DistinctBy(entry => entry.Alarm);
                return [.. distinct.OrderBy(entry => entry.Fault).ThenBy(entry => entry.Station?.Number)];
            }
        }
    }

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
            foreach (StationSettings? station in _subjects)
            {
                var entry = new Entry(fault, station, detail);
                bool isKnown = _reports.GetValueOrDefault((reporter, station?.Number))?.Fault == fault;
                if (!isKnown)
                {
                    _log($"{Wording.PromptFor(fault)}: {entry.Subject}{detail}");
                }

                _reports[(reporter, station?.Number)] = entry;
            }
        }
    }

    /// <summary>The same faults, where whatever is reported or cleared is about each of these stations.</summary>
    internal Faults About(params StationSettings[] stations) => new(WholeBox, stations);

    /// <summary>The name and the detail of each fault that one station has.</summary>
    internal Dictionary<string, string> Of(StationSettings station) =>
        Entries
            .Where(entry => entry.Station == station)
            .ToDictionary(entry => Wording.Name(entry.Fault), entry => entry.Detail);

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
            foreach (StationSettings? station in _subjects)
            {
                if (_reports.Remove((reporter, station?.Number), out Entry? before))
                {
                    _log($"{Wording.PromptFor(before.Fault)}: {before.Subject}over");
                }
            }
        }
    }

    private sealed record Entry(Fault Fault, StationSettings? Station, string Detail)
    {
        public Alarm Alarm => new(Fault, Station?.Number);

        public string Subject => Station is null ? "" : $"{Station.Label}: ";
    }
}
