namespace Anpi.Archive;

/// <summary>How much a search covers, and how much sound is on the card but not recognised yet.</summary>
public readonly record struct Coverage(double SearchableSeconds, double BacklogSeconds)
{
    // A rebuild leaves hundreds of recordings waiting. Only the newest few are opened, and the rest are estimated.
    private const int MeasuredRecordings = 4;

    /// <summary>Which stations and times the searchable sound is of.</summary>
    public StationCoverage[] Stations
    {
        get => field ?? [];
        init;
    }

    public double RecordedSeconds => SearchableSeconds + BacklogSeconds;

    public static double Searchable(IEnumerable<Progress> recordings) =>
        recordings.Sum(progress => progress.SearchableMs) / 1000.0;

    /// <param name="extents">Kept by a caller that asks again and again.</param>
    public static Coverage Of(DataFolder data, Database database, Extents? extents = null)
    {
        extents ??= new Extents();
        Dictionary<long, Progress> known = Progress.All(database);
        bool IsUnfinished(Recording recording) => known.GetValueOrDefault(recording.Id) is not { Complete: true };
        Recording[] unfinished = [.. Recording.All(data).Reverse().Where(IsUnfinished)];
        extents.KeepOnly(unfinished);

        long backlogMs = known.Values.Sum(progress => progress.MissingMs);
        foreach ((int newer, Recording recording) in unfinished.Index())
        {
            // One that has been begun may be a station's open recording, however many are newer.
            bool isMeasured = newer < MeasuredRecordings || known.ContainsKey(recording.Id);
            TimeRange stored = isMeasured ? extents.Measure(recording) : extents.Estimate(recording);
            long doneMs = Math.Max(stored.StartMs, known.GetValueOrDefault(recording.Id)?.EndMs ?? 0);
            backlogMs += Math.Max(0, stored.EndMs - doneMs);
        }

        return new Coverage(Searchable(known.Values), backlogMs / 1000.0)
        {
            Stations = StationCoverage.OfEach(new Airings(data, database).Of(known.Values)),
        };
    }
}
