using Anpi.Archive;

namespace Anpi.Search;

/// <summary>
/// How far the archive had got at some moment. It names places in recordings rather than message ids, so it
/// still holds after a rebuild.
/// </summary>
/// <param name="Recording">The newest recording.</param>
/// <param name="Radio">The newest radio recording, which may have gone on growing after <paramref name="RadioMs"/>.</param>
public sealed record Bookmark(long Recording, long Radio, long RadioMs)
{
    public static Bookmark Now(DataFolder data, Database database)
    {
        Recording[] all = Archive.Recording.All(data);
        long newest = all.LastOrDefault()?.Id ?? 0;
        if (Archive.Recording.NewestRadio(all) is not { } radio)
        {
            return new Bookmark(newest, Radio: 0, RadioMs: 0);
        }

        long indexedMs = Progress.Of(database, radio.Id)?.EndMs ?? 0;
        return new Bookmark(newest, radio.Id, indexedMs);
    }

    public bool Precedes(Message message) =>
        message.Recording > Recording || (message.Recording == Radio && message.EndMs > RadioMs);
}
