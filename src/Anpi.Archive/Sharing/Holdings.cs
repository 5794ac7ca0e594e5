using System.Security.Cryptography;
using System.Text;
using Anpi.Files;

namespace Anpi.Archive;

/// <summary>A recording that has sound on the card.</summary>
/// <param name="Arrival">Null for the box's own.</param>
internal sealed record Held(Recording Recording, StampedRecording Stamps, string Identity, Arrival? Arrival)
{
    /// <summary>The size of a chunk; 0 when it is not there.</summary>
    public long BytesOf(long chunk) =>
        new FileInfo(Recording.ChunkPath(chunk)) is { Exists: true } file ? file.Length : 0;
}

/// <summary>The sound on the card at one moment, and the sound on a stick, in one order of broadcast.</summary>
internal sealed class Holdings
{
    private const int IdentityBytes = 16;

    private readonly Dictionary<string, Held> _byIdentity = [];
    private readonly Dictionary<string, long> _numbersToCome = [];

    /// <param name="canWrite">Whether the card takes the identities that the box's own radio is given.</param>
    public Holdings(DataFolder data, IEnumerable<PieceFile> offered, bool canWrite)
    {
        StampedRecording[] all = new Chronology(data).Recordings();
        Stored = Array.FindAll(all, recording => recording.Chunks.Length > 0);
        foreach (StampedRecording stamps in Stored.Where(recording => recording.Origin is not null))
        {
            Hold(Recording.Of(data, stamps.Id), stamps, canWrite);
        }

        StampedRecording[] toCome = Number(offered, lastId: all.LastOrDefault()?.Id ?? 0);
        Order = new BroadcastOrder([.. Stored, .. toCome]);
    }

    /// <summary>By number.</summary>
    public StampedRecording[] Stored { get; }

    public BroadcastOrder Order { get; }

    public IReadOnlyCollection<Held> All => _byIdentity.Values;

    public Held? Of(string identity) => _byIdentity.GetValueOrDefault(identity);

    /// <summary>A recording that is only on the stick has the number that it would get.</summary>
    public SoundPoint PointOf(PiecePlace place) =>
        SoundPoint.AtChunk(Of(place.Identity)?.Recording.Id ?? _numbersToCome[place.Identity], place.Chunk);

    public Rank RankOf(PiecePlace place) => Order.RankOf(PointOf(place));

    private static string Hash(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)).AsSpan(0, IdentityBytes));

    /// <summary>A file is known by its content. Radio is known by its first chunk, which is noted before retention takes it.</summary>
    private static string IdentityOfOwn(Recording recording, Origin origin, bool canWrite)
    {
        if (origin.Content is { } content)
        {
            return Hash(content);
        }

        string path = Path.Combine(recording.Folder, "identity");
        string? noted = File.Exists(path) ? File.ReadAllText(path) : null;
        if (noted is { Length: 2 * IdentityBytes } && noted.All(char.IsAsciiHexDigitLower))
        {
            return noted;
        }

        string identity = Hash($"{recording.Id} {origin.ToJson()}");
        if (canWrite)
        {
            Folder.ReplaceFile(path, Encoding.UTF8.GetBytes(identity));
        }

        return identity;
    }

    private void Hold(Recording recording, StampedRecording stamps, bool canWrite)
    {
        Arrival? arrival = Arrival.Of(recording);
        if (arrival is null && stamps.Origin!.Kind == RecordingKind.Relayed)
        {
            // Its note is damaged. Under a new identity it would be doubled on every other box.
            return;
        }

        string identity = arrival?.Identity ?? IdentityOfOwn(recording, stamps.Origin!, canWrite);
        _byIdentity[identity] = new Held(recording, stamps, identity, arrival);
    }

    private StampedRecording[] Number(IEnumerable<PieceFile> offered, long lastId)
    {
        List<StampedRecording> toCome = [];
        IEnumerable<IGrouping<string, PieceFile>> recordings = offered
            .Where(piece => Of(piece.Place.Identity) is null)
            .GroupBy(piece => piece.Place.Identity)
            .OrderBy(pieces => pieces.First().Header.Home.Number);
        foreach (IGrouping<string, PieceFile> pieces in recordings)
        {
            long id = lastId + 1 + toCome.Count;
            Dictionary<long, Origin> origins = pieces.ToDictionary(
                piece => piece.Place.Chunk,
                piece => piece.Header.Origin
            );
            Home home = pieces.First().Header.Home;
            toCome.Add(
                new StampedRecording(id, [.. origins.Keys.Order()], home, chunk => origins.GetValueOrDefault(chunk))
            );
            _numbersToCome[pieces.Key] = id;
        }

        return [.. toCome];
    }
}
