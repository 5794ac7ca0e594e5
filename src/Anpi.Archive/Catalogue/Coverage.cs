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
        long backlog = 0;
        foreach (Recording recording in Recording.All(data))
        {
            Progress? progress = known.GetValueOrDefault(recording.Id);
            if (progress?.Complete != true)
            {
                (long start, long end) = File.Exists(recording.TranscriptPath)
                    ? (0, StoredTranscript.Read(recording.TranscriptPath).Sum(line => line.EndMs - line.StartMs))
                    : recording.Extent();
                backlog += Math.Max(0, end - Math.Max(start, progress?.EndMs ?? 0));
            }
        }

        return new Coverage(Searchable(known.Values), backlog / 1000.0);
    }
}
