using Anpi.Archive;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>
/// Keeps the database up with the recordings: the live one first, so that news is prompt, and between its steps any
/// backlog from a stop, a rebuild or a new model. It lasts as long as its connection.
/// </summary>
internal sealed class Archivist : IDisposable
{
    private const int LookForBacklogMs = 3000;
    private const long NoSpeechMs = 30 * 60_000;

    private readonly Database _database;
    private readonly Recorder _recorder;
    private readonly Faults _faults;
    private readonly Indexer _indexer;
    private readonly Watcher _watcher;
    private readonly DataFolder _data;
    private readonly Queue<Recording> _pending = new();
    private IEnumerator<double?>? _live,
        _backlog;
    private long _liveId,
        _nextLook,
        _lookedAfter = -1;
    private string? _unreadable;

    public Archivist(
        DataFolder data,
        Database database,
        AcousticModel model,
        Judge judge,
        Recorder recorder,
        Faults faults
    )
    {
        (_data, _database, _recorder, _faults) = (data, database, recorder, faults);
        (_indexer, _watcher) = (new Indexer(data, database, model), new Watcher(data, database, model, judge));
        database.Check();
    }

    /// <returns>False when there is nothing to do for now.</returns>
    public bool Step()
    {
        bool busy = StepLive() || StepBacklog();
        _watcher.Check();
        return busy;
    }

    public void Dispose()
    {
        _live?.Dispose();
        _backlog?.Dispose();
    }

    private bool StepLive()
    {
        if (_live is null && _recorder.OpenId is > 0 and long id)
        {
            (_liveId, _live) = (
                id,
                _indexer
                    .Steps(Recording.Of(_data, id), wait: true, isGrowing: () => _recorder.OpenId == id)
                    .GetEnumerator()
            );
        }

        if (_live?.MoveNext() == false)
        {
            _live.Dispose();
            _live = null;
            return true;
        }

        // A radio that has drifted off its station hisses as loudly as one that has not.
        long lastSpeech = _database.Number("SELECT max(start_ms) FROM messages WHERE recording = $1", _liveId);
        bool hisses =
            _live is not null
            && Progress.Of(_database, _liveId) is { } progress
            && progress.EndMs - Math.Max(lastSpeech, progress.StartMs) >= NoSpeechMs;
        _faults.Report(
            typeof(Archivist),
            Fault.NoSignal,
            hisses ? "no speech has been heard on the radio for half an hour" : null
        );
        return _live?.Current is not null;
    }

    private bool StepBacklog()
    {
        long closed = _recorder.ClosedId;
        if (
            _backlog is null
            && _pending.Count == 0
            && closed >= 0
            && (Environment.TickCount64 >= _nextLook || closed != _lookedAfter)
        )
        {
            (_nextLook, _lookedAfter, _unreadable) = (Environment.TickCount64 + LookForBacklogMs, closed, null);
            foreach (
                Recording recording in _indexer
                    .Pending()
                    .Where(recording =>
                        recording.Id <= closed
                        || (recording.Id != _liveId && recording.ReadOrigin() is { Kind: not RecordingKind.Radio })
                    )
            )
            {
                _pending.Enqueue(recording);
            }
        }

        _backlog ??= _pending.TryDequeue(out Recording? next)
            ? _indexer.Steps(next, wait: false).GetEnumerator()
            : null;
        if (_backlog is null)
        {
            _faults.Report(typeof(Indexer), Fault.CardFailing, _unreadable);
            return false;
        }

        if (!Advances(_backlog))
        {
            _backlog.Dispose();
            _backlog = null;
        }

        return true;
    }

    /// <summary>A recording that cannot be read is passed over until the next look, so that it does not jam those behind it.</summary>
    private bool Advances(IEnumerator<double?> steps)
    {
        try
        {
            return steps.MoveNext();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _unreadable = error.Message;
            return false;
        }
    }
}
