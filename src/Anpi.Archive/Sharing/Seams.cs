namespace Anpi.Archive;

/// <summary>Finds where recognition must begin when sound has come in parts, so that no message is halved and no list loses its heading.</summary>
internal sealed class Seams(Database database, long recording)
{
    // After this much quiet no message or list goes on.
    private const int BreakMs = 30_000;

    // A message that was ended by the end of the sound reaches no further past it than this.
    private const int MarginMs = 1000;

    /// <summary>The start of the message that the end of the sound may have cut short, or else that end.</summary>
    public long CutShortBy(long endMs) =>
        LastBefore(endMs) is { } last && last.EndMs <= endMs + MarginMs ? last.StartMs : endMs;

    /// <summary>A gap that would be begun blind is begun at the message before it, or at that one's heading.</summary>
    public Gap FromSureStart(Gap gap)
    {
        bool hasSureStart = gap.Splitter is not null || gap.HeardToMs > gap.FromMs;
        if (hasSureStart || LastBefore(gap.FromMs) is not { } last)
        {
            return gap;
        }

        return gap with
        {
            FromMs = last.Placing.Heading?.StartMs ?? last.StartMs,
            HeardToMs = gap.FromMs,
        };
    }

    private Message? LastBefore(long ms)
    {
        long id = database.Number(
            "SELECT id FROM messages WHERE recording = $1 AND start_ms < $2 ORDER BY start_ms DESC LIMIT 1",
            recording,
            ms
        );
        return new Messages(database).Find(id) is { } last && last.EndMs > ms - BreakMs ? last : null;
    }
}
