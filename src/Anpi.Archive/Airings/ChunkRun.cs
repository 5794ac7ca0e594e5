namespace Anpi.Archive;

/// <summary>Consecutive chunks of a recording, each of which began when the one before it ended.</summary>
internal sealed record ChunkRun(long First, long Last, Moment? Began)
{
    // A sound card that is out by 100 parts in a million drifts by less than this in a day.
    private const long DriftMs = 10_000;

    /// <summary>Opens two chunks of an unbroken recording, and a few more for each place where its clock jumps.</summary>
    /// <param name="chunks">In order.</param>
    public static List<ChunkRun> Among(Recording recording, long[] chunks)
    {
        List<ChunkRun> runs = [];
        for (int first = 0; first < chunks.Length; )
        {
            var run = new ChunkRun(chunks[first], chunks[first], recording.MomentAt(chunks[first] * Recording.ChunkMs));
            int last = run.LastIndexIn(recording, chunks, first);
            runs.Add(run with { Last = chunks[last] });
            first = last + 1;
        }

        return runs;
    }

    /// <summary>Bisects, but tries the last chunk first, since nearly every recording is one run.</summary>
    private int LastIndexIn(Recording recording, long[] chunks, int first)
    {
        int inside = first;
        int outside = chunks.Length;
        for (int tried = outside - 1; tried > inside; tried = (inside + outside) / 2)
        {
            bool hasNoHole = chunks[tried] - First == tried - first;
            if (hasNoHole && KeepsTimeTo(recording, chunks[tried]))
            {
                inside = tried;
            }
            else
            {
                outside = tried;
            }
        }

        return inside;
    }

    private bool KeepsTimeTo(Recording recording, long chunk)
    {
        Moment? expected = Began?.Plus((chunk - First) * Recording.ChunkMs);
        Moment? stamped = recording.MomentAt(chunk * Recording.ChunkMs);
        if (expected is null || stamped is null)
        {
            return expected == stamped;
        }

        double offMs = stamped.Verified
            ? (stamped.Utc - expected.Utc).TotalMilliseconds
            : stamped.UptimeMs - expected.UptimeMs;
        return stamped.Boot == expected.Boot && stamped.Verified == expected.Verified && Math.Abs(offMs) <= DriftMs;
    }
}
