using System.Text.Json;
using Anpi.Files;

namespace Anpi.Archive;

/// <summary>The first and the last chunk of a recording that were ever taken.</summary>
internal readonly record struct ChunkRange(long First, long Last);

/// <summary>What a box remembers of recordings after retention has removed them, so that it does not fetch them again.</summary>
/// <param name="Box">A random name, by which other boxes keep this one's recordings in their order.</param>
/// <param name="Own">The identities of its own recordings.</param>
internal sealed record ShareLedger(int Format, string Box, HashSet<string> Own, Dictionary<string, ChunkRange> Taken)
{
    /// <summary>The <see cref="Delivery.Turn"/> of the last delivery that was finished.</summary>
    public long Deliveries { get; set; }

    /// <summary>A damaged one is begun again, which costs some fetching.</summary>
    public static ShareLedger Of(DataFolder data)
    {
        ShareLedger? stored = TryRead(PathIn(data));
        NewerFormatException.ThrowIfNewer(PathIn(data), stored?.Format ?? 0, DataFolder.Format);
        return stored ?? new ShareLedger(DataFolder.Format, Guid.NewGuid().ToString("N"), [], []);
    }

    /// <summary>Retention takes a recording's chunks from the first on, so none before those that are left is wanted.</summary>
    /// <param name="onCard">The recording's chunks.</param>
    public bool HasExpired(PiecePlace place, long[] onCard)
    {
        if (!Taken.TryGetValue(place.Identity, out ChunkRange taken))
        {
            return Own.Contains(place.Identity);
        }

        return onCard is [var first, ..] ? first > taken.First && place.Chunk < first : place.Chunk <= taken.Last;
    }

    public void NoteTaken(PiecePlace place)
    {
        ChunkRange taken = Taken.GetValueOrDefault(place.Identity, new ChunkRange(place.Chunk, place.Chunk));
        Taken[place.Identity] = new ChunkRange(Math.Min(taken.First, place.Chunk), Math.Max(taken.Last, place.Chunk));
    }

    public void Save(DataFolder data) =>
        Folder.ReplaceFile(PathIn(data), JsonSerializer.SerializeToUtf8Bytes(this, SharingJson.Default.ShareLedger));

    private static string PathIn(DataFolder data) => Path.Combine(data.Shared, "ledger.json");

    private static ShareLedger? TryRead(string path)
    {
        try
        {
            return File.Exists(path)
                ? JsonSerializer.Deserialize(File.ReadAllBytes(path), SharingJson.Default.ShareLedger)
                : null;
        }
        catch (Exception error) when (error is JsonException or IOException)
        {
            return null;
        }
    }
}
