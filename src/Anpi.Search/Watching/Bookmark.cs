using Anpi.Archive;

namespace Anpi.Search;

/// <summary>
/// How much of the archive a search at some moment had covered. It names places in recordings rather than message ids,
/// so it still holds after a rebuild. Sound that was recorded but not yet recognised comes after it.
/// </summary>
/// <param name="Recording">Every recording up to this one had been searched, but for the radio's.</param>
/// <param name="Radio">The newest radio recording, which had been searched as far as <paramref name="RadioMs"/>.</param>
public sealed record Bookmark(long Recording, long Radio, long RadioMs)
{
    public static Bookmark Now(DataFolder data, Database database)
    {
        Recording[] all = Archive.Recording.All(data);
        Dictionary<long, Progress> known = Progress.All(database);
        RecordingKind? KindOf(Recording recording) =>
            known.GetValueOrDefault(recording.Id)?.Kind ?? recording.ReadOrigin()?.Kind;

        long radio = Array.FindLast(all, recording => KindOf(recording) == RecordingKind.Radio)?.Id ?? 0;
        bool WasSearched(Recording recording) =>
            recording.Id == radio || known.GetValueOrDefault(recording.Id) is { WasRecognised: true };

        long searchedThrough = all.TakeWhile(WasSearched).LastOrDefault()?.Id ?? 0;
        return new Bookmark(searchedThrough, radio, known.GetValueOrDefault(radio)?.UnbrokenToMs ?? 0);
    }

    public bool Precedes(long recording, long endMs) => recording == Radio ? endMs > RadioMs : recording > Recording;
}
