using System.Diagnostics;
using Anpi.Archive;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>Keeps, for each watch of a list, the messages that it is still to be checked against, and says whose turn it is. For one thread.</summary>
internal sealed class WatchQueue(
    DataFolder data,
    WatchList list,
    Messages messages,
    AcousticModel model,
    LatestText latest
)
{
    // A message that begins this long before a bookmark cannot be played together with one after it.
    private const int BookmarkMarginMs = 180_000;

    // A kill costs no more than this much checking again, and the card is spared.
    private static readonly TimeSpan SaveEvery = TimeSpan.FromMinutes(5);

    private readonly string _ledgerPath = Path.Combine(data.Index, $"{list.Name}.ledger");
    private Dictionary<string, Watched> _watched = [];
    private string? _stamp;
    private long _lastId;
    private long _turns;
    private long _savedLastId;
    private long _savedTurns;
    private long _savedTimestamp = Stopwatch.GetTimestamp();
    private bool _hasListChanged;

    /// <summary>The watch with the newest unchecked message, and of those the one that has waited longest.</summary>
    public Watched? Next =>
        _watched
            .Values.Where(watched => watched.Unchecked.Count > 0)
            .MaxBy(watched => (watched.Unchecked[^1].Last, -watched.LastTurn));

    /// <summary>Of the watches that are far behind and have not seen a message, the one that has waited longest.</summary>
    public Watched? NextBehind(long id, int farBehind) =>
        _watched
            .Values.Where(watched => watched.PreviewedId < id && watched.Unchecked.Sum(ids => ids.Count) > farBehind)
            .MinBy(watched => watched.LastTurn);

    /// <summary>Takes in the messages and watches that have come since the last call.</summary>
    public void Refresh()
    {
        var arrived = new IdRange(_lastId + 1, messages.LastId());
        _lastId = Math.Max(_lastId, arrived.Last);
        foreach (Watched watched in _watched.Values)
        {
            watched.Add(arrived);
        }

        string stamp = list.Stamp;
        if (stamp != _stamp)
        {
            ReadList(ledger: _stamp is null ? WatchLedger.Read(_ledgerPath) : null);
            _stamp = stamp;
        }
    }

    public void CountTurn(Watched watched)
    {
        _turns++;
        watched.LastTurn = _turns;
    }

    /// <summary>Saves the ledger now and then, and as soon as a changed list has caught up.</summary>
    public void SaveIfDue()
    {
        bool hasMoved = _watched.Count > 0 && (_lastId, _turns) != (_savedLastId, _savedTurns);
        bool isDue = hasMoved && Stopwatch.GetElapsedTime(_savedTimestamp) >= SaveEvery;
        if (!isDue && !(_hasListChanged && Next is null))
        {
            return;
        }

        WatchLedger.Of(_watched.Values, messages, _lastId).TrySave(_ledgerPath);
        _savedLastId = _lastId;
        _savedTurns = _turns;
        _savedTimestamp = Stopwatch.GetTimestamp();
        _hasListChanged = false;
    }

    private void ReadList(WatchLedger? ledger)
    {
        long ledgerThrough = ledger?.HoldsThrough(messages) ?? 0;
        Dictionary<string, Watched> current = [];
        foreach (Watch watch in list.All())
        {
            string key = Watched.KeyOf(watch);
            IdRange[]? left = ledgerThrough > 0 ? ledger!.Unchecked.GetValueOrDefault(key) : null;
            current[key] = _watched.GetValueOrDefault(key)
                ?? (left is null ? Meet(watch) : Resume(watch, left, ledgerThrough));
        }

        _hasListChanged |= !current.Keys.ToHashSet().SetEquals(_watched.Keys);
        _watched = current;
    }

    private Watched Meet(Watch watch)
    {
        Bookmark since = watch.Since;
        Dictionary<long, long> fromMs = since.Places.ToDictionary(at => at.Recording, at => at.Ms - BookmarkMarginMs);
        long firstId = messages.FirstIdAfter(since.Recording, fromMs);
        bool mayHaveGrown = Deliveries.Count(data) > since.Deliveries;
        var watched = new Watched(watch, model, latest);
        watched.Add(new IdRange(mayHaveGrown ? 1 : firstId, _lastId));
        return watched;
    }

    private Watched Resume(Watch watch, IdRange[] left, long ledgerThrough)
    {
        var watched = new Watched(watch, model, latest);
        foreach (IdRange ids in left)
        {
            watched.Add(ids.Within(new IdRange(1, ledgerThrough)));
        }

        watched.Add(new IdRange(ledgerThrough + 1, _lastId));
        return watched;
    }
}
