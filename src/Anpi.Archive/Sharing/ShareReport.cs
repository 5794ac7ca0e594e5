namespace Anpi.Archive;

/// <summary>A count of pieces, with the length of their sound.</summary>
public readonly record struct Tally(int Pieces, long Ms)
{
    internal Tally Plus(long ms) => new(Pieces + 1, Ms + ms);
}

/// <summary>Why a piece did not travel.</summary>
public enum Skip
{
    AlreadyHere,
    AlreadyOnStick,

    /// <summary>The box has had it, and retention has removed it.</summary>
    Expired,
    NoRoomOnCard,
    NoRoomOnStick,

    /// <summary>Its recording is being recognised, or the end of the chunk before it has not come.</summary>
    Postponed,

    /// <summary>The box's own chunk is damaged, or holds no sound yet.</summary>
    Unreadable,
}

/// <summary>What one exchange has done so far.</summary>
public sealed class ShareReport
{
    private readonly Dictionary<Skip, int> _skipped = [];
    private readonly SortedDictionary<string, string> _refused = new(StringComparer.Ordinal);

    public Tally Taken { get; internal set; }

    public Tally Sent { get; internal set; }

    /// <summary>Of the pieces that were sent, those that took a damaged one's place.</summary>
    public int Repaired { get; private set; }

    /// <summary>Older pieces that gave way.</summary>
    public int RemovedFromStick { get; internal set; }

    /// <summary>Older chunks that gave way.</summary>
    public int RemovedFromCard { get; internal set; }

    /// <summary>The reason for each file or folder, by its path.</summary>
    public IReadOnlyDictionary<string, string> Refused => _refused;

    public int Skipped(Skip reason) => _skipped.GetValueOrDefault(reason);

    internal void Note(Skip reason) => _skipped[reason] = Skipped(reason) + 1;

    internal void Refuse(string path, string reason) => _refused[path] = reason;

    internal void NoteWritten(string path)
    {
        if (_refused.Remove(path))
        {
            Repaired++;
        }
    }
}
