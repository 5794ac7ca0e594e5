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

    private readonly DataFolder _data;
    private readonly Database _database;
    private readonly Recorder _recorder;
    private readonly TimeProvider _time;
    private readonly Faults _faults;
    private readonly Indexer _indexer;
    private readonly Watcher _watcher;
    private readonly SpeechAbsence _withoutSpeech;
    private readonly Queue<Recording> _pending = new();
    private IEnumerator<double?>? _liveSteps;
    private IEnumerator<double?>? _backlogSteps;
    private long _liveId;
    private long _nextLookMs;
    private long _closedIdAtLastLook = -1;
    private string? _readFailure;

    public Archivist(
        DataFolder data,
        Database database,
        AcousticModel model,
        Judge judge,
        LatestText latest,
        Recorder recorder,
        TimeProvider time,
        Faults faults
    )
    {
        _data = data;
        _database = database;
        _recorder = recorder;
        _time = time;
        _faults = faults;
        _indexer = new Indexer(data, database, model) { Heard = recorder.NoteLull };
        _watcher = new Watcher(data, database, model, judge, latest);
        _withoutSpeech = new SpeechAbsence(database);
    }

    /// <returns>False when there is nothing to do for now.</returns>
    public bool Step()
    {
        bool isBusy = StepLive();
        if (!isBusy)
        {
            isBusy = StepBacklog();
        }

        _watcher.Check();
        return isBusy;
    }

    public void Dispose()
    {
        _liveSteps?.Dispose();
        _backlogSteps?.Dispose();
    }

    private bool StepLive()
    {
        if (_liveSteps is null)
        {
            FollowOpenRecording();
        }

        if (_liveSteps is not null)
        {
            bool hasMore = _liveSteps.MoveNext();
            if (!hasMore)
            {
                _liveSteps.Dispose();
                _liveSteps = null;
                return true;
            }
        }

        string? detail = IsOnlyHissing() ? "no speech has been heard on the radio for half an hour" : null;
        _faults.Report(typeof(Archivist), Fault.NoSignal, detail);
        return _liveSteps?.Current is not null;
    }

    private void FollowOpenRecording()
    {
        long id = _recorder.OpenId;
        if (id > 0)
        {
            var recording = Recording.Of(_data, id);
            _liveSteps = _indexer.Steps(recording, wait: true, isGrowing: () => _recorder.OpenId == id).GetEnumerator();
            _liveId = id;
        }
    }

    /// <summary>A radio that has drifted off its station hisses as loudly as one that has not.</summary>
    private bool IsOnlyHissing()
    {
        if (_liveSteps is null || Progress.Of(_database, _liveId) is not { } progress)
        {
            return false;
        }

        _withoutSpeech.Follow(progress);
        return _withoutSpeech.Milliseconds >= NoSpeechMs;
    }

    private bool StepBacklog()
    {
        if (_indexer.HasWorkBetween(_closedIdAtLastLook, _recorder.ClosedId))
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
        long closedId = _recorder.ClosedId;
        bool isDue = _time.UptimeMs() >= _nextLookMs || closedId != _closedIdAtLastLook;
        if (closedId < 0 || !isDue)
        {
            return;
        }

        _nextLookMs = _time.UptimeMs() + LookForBacklogMs;
        _closedIdAtLastLook = closedId;
        _readFailure = null;
        new Airings(_data, _database).NoteAll();
        foreach (Recording recording in _indexer.Pending())
        {
            if (recording.Id <= closedId || IsTakenInFromFile(recording))
            {
                _pending.Enqueue(recording);
            }
        }
    }

    private bool IsTakenInFromFile(Recording recording) =>
        recording.Id != _liveId && recording.ReadOrigin() is { Kind: not RecordingKind.Radio };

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
