using Anpi.Archive;

namespace Anpi.Device;

/// <summary>Follows one station's growing recordings, a step at a time, for the <see cref="Archivist"/>.</summary>
internal sealed class LiveRecognition(Station station, DataFolder data, Database database, Indexer indexer)
    : IDisposable
{
    private const long NoSpeechMs = 30 * 60_000;

    private readonly SpeechAbsence _withoutSpeech = new(database);
    private IEnumerator<double?>? _steps;
    private long _id;

    private Recorder Recorder => station.Recorder;

    /// <returns>False when it waits for more sound.</returns>
    public bool Step()
    {
        _steps ??= FollowOpenRecording();
        if (_steps is not null && !_steps.MoveNext())
        {
            Dispose();
            return true;
        }

        Progress? progress = _steps is null ? null : Progress.Of(database, _id);
        bool isBusy = _steps?.Current is not null;
        ReportHiss(progress);
        if (progress is not null)
        {
            station.NoteRecognised(progress);
            SkipAheadIfFarBehind(progress);
        }

        return isBusy;
    }

    public void Dispose()
    {
        _steps?.Dispose();
        _steps = null;
    }

    private IEnumerator<double?>? FollowOpenRecording()
    {
        long id = Recorder.OpenId;
        if (id == 0)
        {
            return null;
        }

        _id = id;
        var recording = Recording.Of(data, id);
        return indexer.Steps(recording, wait: true, isGrowing: () => Recorder.OpenId == id).GetEnumerator();
    }

    /// <summary>Steps that begin afresh take the sound up near its end, and leave a gap to be filled when there is time.</summary>
    private void SkipAheadIfFarBehind(Progress progress)
    {
        var behind = TimeSpan.FromMilliseconds(Recorder.OpenMs - progress.EndMs);
        if (Recorder.OpenId == _id && behind > station.SkipsAheadAfter)
        {
            Dispose();
        }
    }

    /// <summary>A radio that has drifted off its station hisses as loudly as one that has not.</summary>
    private void ReportHiss(Progress? progress)
    {
        if (progress is not null)
        {
            _withoutSpeech.Follow(progress);
        }

        bool isOnlyHissing = progress is not null && _withoutSpeech.Milliseconds >= NoSpeechMs;
        string? detail = isOnlyHissing ? "no speech has been heard on the radio for half an hour" : null;
        station.Faults.Report(typeof(LiveRecognition), Fault.NoSignal, detail);
    }
}
