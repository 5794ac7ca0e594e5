using Anpi.Archive;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>
/// Keeps the database up with the recordings: the live ones first and in turn, so that news is prompt, and between
/// their steps any backlog from a stop, a rebuild or a new model. It lasts as long as its connection.
/// </summary>
internal sealed class Archivist : IDisposable
{
    private const int LookForBacklogMs = 3000;

    private readonly Stations _stations;
    private readonly TimeProvider _time;
    private readonly Faults _faults;
    private readonly Indexer _indexer;
    private readonly Airings _airings;
    private readonly Watcher _watcher;
    private readonly LiveRecognition[] _live;
    private readonly Queue<Recording> _pending = new();
    private IEnumerator<double?>? _backlogSteps;
    private long _nextLookMs;
    private long[] _closedIdsAtLastLook;
    private string? _readFailure;

    public Archivist(
        DataFolder data,
        Database database,
        AcousticModel model,
        Judge judge,
        LatestText latest,
        Stations stations,
        TimeProvider time,
        Faults faults
    )
    {
        _stations = stations;
        _time = time;
        _faults = faults;
        _indexer = new Indexer(data, database, model);
        _airings = new Airings(data, database);
        _watcher = new Watcher(data, database, model, judge, latest);
        LiveRecognition Follow(Station station) =>
            new(station, data, database, new Indexer(data, database, model) { Heard = station.Recorder.NoteLull });
        _live = Array.ConvertAll(stations.All, Follow);
        _closedIdsAtLastLook = stations.ClosedIds;
    }

    /// <returns>False when there is nothing to do for now.</returns>
    public bool Step()
    {
        bool isBusy = false;
        foreach (LiveRecognition live in _live)
        {
            isBusy |= live.Step();
        }

        if (!isBusy)
        {
            isBusy = StepBacklog();
        }

        _watcher.Check();
        return isBusy;
    }

    public void Dispose()
    {
        Array.ForEach(_live, live => live.Dispose());
        _backlogSteps?.Dispose();
    }

    private bool HasWorkJustClosed() =>
        _closedIdsAtLastLook.Zip(_stations.ClosedIds).Any(ids => _indexer.HasWorkBetween(ids.First, ids.Second));

    private bool StepBacklog()
    {
        if (HasWorkJustClosed())
        {
            // A recording that has just closed comes before the older backlog, which may last for days.
            _backlogSteps?.Dispose();
            _backlogSteps = null;
            _pending.Clear();
        }

        if (_backlogSteps is null && _pending.Count == 0)
        {
            LookForBacklog();
        }

        if (_backlogSteps is null && _pending.TryDequeue(out Recording? next))
        {
            _backlogSteps = _indexer.Steps(next, wait: false).GetEnumerator();
        }

        if (_backlogSteps is null)
        {
            _faults.Report(typeof(Indexer), Fault.CardFailing, _readFailure);
            return false;
        }

        bool hasMore = TryAdvance(_backlogSteps);
        if (!hasMore)
        {
            _backlogSteps.Dispose();
            _backlogSteps = null;
        }

        return true;
    }

    private void LookForBacklog()
    {
        long[] closedIds = _stations.ClosedIds;
        bool hasChanged = !closedIds.SequenceEqual(_closedIdsAtLastLook);
        if (!hasChanged && _time.UptimeMs() < _nextLookMs)
        {
            return;
        }

        _nextLookMs = _time.UptimeMs() + LookForBacklogMs;
        _closedIdsAtLastLook = closedIds;
        _readFailure = null;
        _airings.NoteAll();
        foreach (Recording recording in _indexer.Pending())
        {
            if (!_stations.Open.Contains(recording))
            {
                _pending.Enqueue(recording);
            }
        }
    }

    /// <summary>
    /// A recording that cannot be read is passed over until the next look, so that it does not jam those behind it.
    /// </summary>
    private bool TryAdvance(IEnumerator<double?> steps)
    {
        try
        {
            return steps.MoveNext();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _readFailure = error.Message;
            return false;
        }
    }
}
