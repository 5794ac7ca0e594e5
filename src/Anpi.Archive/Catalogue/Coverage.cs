namespace Anpi.Archive;

/// <summary>How much a search covers, and how much sound is on the card but not recognised yet.</summary>
public readonly record struct Coverage(double SearchableSeconds, double BacklogSeconds)
{
    public double RecordedSeconds => SearchableSeconds + BacklogSeconds;

    public static double Searchable(IEnumerable<Progress> recordings) =>
        recordings.Sum(progress => progress.EndMs - progress.StartMs) / 1000.0;

    public static Coverage Of(DataFolder data, Database database)
    {
        Dictionary<long, Progress> known = Progress.All(database);
        long backlogMs = 0;
        foreach (Recording recording in Recording.All(data))
        {
            Progress? progress = known.GetValueOrDefault(recording.Id);
            if (progress is { Complete: true })
            {
                continue;
            }

            (long startMs, long endMs) = StoredExtent(recording);
            long doneMs = Math.Max(startMs, progress?.EndMs ?? 0);
            backlogMs += Math.Max(0, endMs - doneMs);
        }

        return new Coverage(Searchable(known.Values), backlogMs / 1000.0);
    }

    /// <summary>An import has no sound, so it is as long as its lines together.</summary>
    private static (long StartMs, long EndMs) StoredExtent(Recording recording)
    {
        if (!File.Exists(recording.TranscriptPath))
        {
            return recording.Extent();
        }

        return (0, StoredTranscript.Read(recording.TranscriptPath).Sum(line => line.DurationMs));
    }
}
