using Anpi.Files;

namespace Anpi.Archive;

/// <summary>Decides whether the card has room for what arrives, and which older chunks give way to it.</summary>
internal sealed class CardRoom
{
    // Messages and the index take up to this much again as the sound that they are made from.
    private const double DerivedShare = 0.25;

    // Where no clock says that what arrives is newer, a day of the box's sound is safe from it.
    private const int SafeChunks = 24 * 3600 / Recording.ChunkSeconds;

    private readonly DataFolder _data;
    private readonly Holdings _holdings;
    private readonly Retention _retention;
    private readonly Lazy<Queue<SoundPoint>> _expiring;
    private readonly bool _takesWrites;
    private long _freeBytes;
    private int _storedChunks;

    /// <param name="growing">The recordings that are being added to, which lose nothing.</param>
    public CardRoom(DataFolder data, Card card, long maxBytes, Holdings holdings, IReadOnlySet<long> growing)
    {
        _data = data;
        _holdings = holdings;
        _retention = new Retention(data, maxBytes);
        _expiring = new(() =>
            new Queue<SoundPoint>(
                _retention.Expiring(holdings.Stored, holdings.Order).Where(chunk => !growing.Contains(chunk.Recording))
            )
        );
        _takesWrites = card.Refusal(data.Root) is null;
        long onCard = card.FreeBytes - Retention.Reserve(card.TotalBytes);
        _freeBytes = maxBytes > 0 ? Math.Min(onCard, maxBytes - data.Bytes()) : onCard;
        _storedChunks = holdings.Stored.Sum(recording => recording.Chunks.Length);
    }

    /// <summary>How many chunks have given way.</summary>
    public int Removed { get; private set; }

    /// <summary>Whether that much more sound fits, once older chunks have given way. It removes none.</summary>
    public bool CouldHold(PiecePlace place, long soundBytes) =>
        _takesWrites && GivingWay(place, CostOf(soundBytes)) is not null;

    /// <summary>Takes the room, for which <see cref="CouldHold"/> has vouched.</summary>
    public void Take(PiecePlace place, long soundBytes, Database database)
    {
        List<SoundPoint> givingWay = GivingWay(place, CostOf(soundBytes)) ?? [];
        foreach (SoundPoint chunk in givingWay)
        {
            _expiring.Value.Dequeue();
            _freeBytes += _retention.TryRemove(chunk) ?? 0;
            _storedChunks--;
            Removed++;
        }

        _retention.Reconcile(database, givingWay.Select(chunk => chunk.Recording).Distinct());
        _freeBytes -= CostOf(soundBytes);
    }

    private static long CostOf(long soundBytes) => (long)(soundBytes * (1 + DerivedShare));

    /// <returns>Null when the older chunks would not free enough.</returns>
    private List<SoundPoint>? GivingWay(PiecePlace place, long neededBytes)
    {
        List<SoundPoint> chunks = [];
        long lackingBytes = neededBytes - _freeBytes;
        if (lackingBytes <= 0 || neededBytes == 0)
        {
            return chunks;
        }

        BroadcastOrder order = _holdings.Order;
        SoundPoint arriving = _holdings.PointOf(place);
        foreach (SoundPoint chunk in _expiring.Value)
        {
            bool isSpare = order.AreTimed(chunk, arriving) || _storedChunks - chunks.Count > SafeChunks;
            if (!isSpare || !order.RankOf(chunk).IsBefore(order.RankOf(arriving)))
            {
                return null;
            }

            var file = new FileInfo(Recording.Of(_data, chunk.Recording).ChunkPath(chunk.Chunk));
            lackingBytes -= file.Exists ? file.Length : 0;
            chunks.Add(chunk);
            if (lackingBytes <= 0)
            {
                return chunks;
            }
        }

        return null;
    }
}
