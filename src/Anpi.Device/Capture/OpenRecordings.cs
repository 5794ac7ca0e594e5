using Anpi.Archive;

namespace Anpi.Device;

/// <summary>
/// The recordings that the recorders may still add to. Their numbers do not tell: one station's may stay open while
/// another goes through many. Any thread may use it.
/// </summary>
internal sealed class OpenRecordings(DataFolder data)
{
    private readonly Lock _lock = new();
    private readonly HashSet<long> _ids = [];

    /// <summary>Nobody can see the new folder and be told that it is not open.</summary>
    public Recording Begin()
    {
        lock (_lock)
        {
            Recording recording = Intake.Begin(data);
            _ids.Add(recording.Id);
            return recording;
        }
    }

    public void Close(Recording recording)
    {
        lock (_lock)
        {
            _ids.Remove(recording.Id);
        }
    }

    public bool Contains(Recording recording)
    {
        lock (_lock)
        {
            return _ids.Contains(recording.Id);
        }
    }
}
