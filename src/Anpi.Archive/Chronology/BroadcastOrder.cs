namespace Anpi.Archive;

/// <summary>
/// One total order over the sound of some recordings. Dated sound goes by its date, and a boot is dated once any of its
/// chunks has a verified clock. The rest goes by sequence, and within one boot by uptime. Each point gets a
/// <see cref="Rank"/> of its own, since comparing pairs "by time where both have one" would run in circles.
/// </summary>
internal sealed class BroadcastOrder
{
    private readonly Dictionary<long, StampedRecording> _recordings;
    private readonly ILookup<string, StampedRecording> _byBoot;
    private readonly Dictionary<string, Moment> _verifiedByBoot;
    private readonly StampedRecording[] _dated;
    private readonly Dictionary<long, Turn> _arrivalTurns = [];
    private readonly Dictionary<long, Moment> _nextBeginnings = [];
    private readonly Dictionary<long, long> _datesByPlace = [];

    public BroadcastOrder(IReadOnlyCollection<StampedRecording> recordings)
    {
        StampedRecording[] radio = [.. recordings.Where(recording => recording.Began is not null)];
        _recordings = recordings.ToDictionary(recording => recording.Id);
        _byBoot = radio.ToLookup(recording => recording.Began!.Boot);
        _verifiedByBoot = radio
            .SelectMany(recording => recording.OuterStamps)
            .Where(stamp => stamp.Verified)
            .GroupBy(stamp => stamp.Boot)
            .ToDictionary(boot => boot.Key, boot => boot.MinBy(stamp => stamp.UptimeMs)!);
        _dated = Array.FindAll(radio, recording => UnixMsOf(recording, recording.Began) is not null);
        KeepEachHomesSequence(recordings);
        FindNextBeginnings(radio);
    }

    public Rank RankOf(SoundPoint point)
    {
        if (_recordings.GetValueOrDefault(point.Recording) is not { } recording)
        {
            return new Rank(DateBefore(point.Recording), new Turn(point.Recording), UptimeMs: -1, point);
        }

        Turn turn = TurnOf(recording, point.Chunk);
        if (MomentOf(point) is not { } moment)
        {
            // A file comes before the chunks of radio that began once it was there.
            long uptimeMs = turn.Place > recording.Id && recording.Home is null ? 0 : -1;
            return new Rank(DateBefore(turn.Place), turn, uptimeMs, point);
        }

        if (UnixMsOf(recording, moment) is long unixMs)
        {
            return new Rank(unixMs, turn, moment.UptimeMs, point);
        }

        Turn inBoot = TurnsBefore(moment).Append(turn).Max();
        return new Rank(DateBefore(inBoot.Place), inBoot, moment.UptimeMs, point);
    }

    /// <summary>Whether clocks say which of the two was broadcast first.</summary>
    public bool AreTimed(SoundPoint one, SoundPoint other) =>
        (MomentOf(one), MomentOf(other)) is ({ } first, { } second)
        && (
            first.Boot == second.Boot
            || (_verifiedByBoot.ContainsKey(first.Boot) && _verifiedByBoot.ContainsKey(second.Boot))
        );

    /// <summary>The start of each chunk. A chunk is opened only when it is next in its recording.</summary>
    public IEnumerable<SoundPoint> OldestFirst(IEnumerable<StampedRecording> recordings) =>
        Merge(recordings.Select(ChunksOf), Comparer<Rank>.Default);

    /// <inheritdoc cref="OldestFirst"/>
    public IEnumerable<SoundPoint> NewestFirst(IEnumerable<StampedRecording> recordings) =>
        Merge(
            recordings.Select(recording => ChunksOf(recording).Reverse()),
            Comparer<Rank>.Create((one, other) => other.CompareTo(one))
        );

    private static IEnumerable<SoundPoint> ChunksOf(StampedRecording recording) =>
        recording.Chunks.Select(chunk => SoundPoint.AtChunk(recording.Id, chunk));

    /// <summary>How many of its chunks had begun when the recording with a number came.</summary>
    private static int ChunksBefore(StampedRecording recording, long place)
    {
        long[] chunks = recording.Chunks;
        if (recording.Id > place)
        {
            return 0;
        }

        if (recording.Id == place || recording.PlaceOf(chunks[^1]) < place)
        {
            return chunks.Length;
        }

        int earlier = -1;
        int later = chunks.Length - 1;
        while (later - earlier > 1)
        {
            int middle = (earlier + later) / 2;
            (earlier, later) = recording.PlaceOf(chunks[middle]) < place ? (middle, later) : (earlier, middle);
        }

        return later;
    }

    private IEnumerable<SoundPoint> Merge(IEnumerable<IEnumerable<SoundPoint>> sequences, IComparer<Rank> comparer)
    {
        var heads = new PriorityQueue<Queue<SoundPoint>, Rank>(comparer);
        void Enqueue(Queue<SoundPoint> rest)
        {
            if (rest.TryPeek(out SoundPoint head))
            {
                heads.Enqueue(rest, RankOf(head));
            }
        }

        foreach (IEnumerable<SoundPoint> sequence in sequences)
        {
            Enqueue(new Queue<SoundPoint>(sequence));
        }

        while (heads.TryDequeue(out Queue<SoundPoint>? rest, out _))
        {
            yield return rest.Dequeue();
            Enqueue(rest);
        }
    }

    /// <summary>The newest arrives first, so a recording moves up to the place of any older one that came later from its box.</summary>
    private void KeepEachHomesSequence(IEnumerable<StampedRecording> recordings)
    {
        IEnumerable<StampedRecording> arrived = recordings.Where(recording => recording.Home is not null);
        foreach (IGrouping<string, StampedRecording> box in arrived.GroupBy(recording => recording.Home!.Box))
        {
            long place = 0;
            foreach (StampedRecording recording in box.OrderBy(recording => recording.Home!.Number))
            {
                place = Math.Max(place, recording.Id);
                _arrivalTurns[recording.Id] = new Turn(place, recording.Home!.Number);
            }
        }
    }

    private void FindNextBeginnings(StampedRecording[] radio)
    {
        var byInput = radio.GroupBy(recording =>
            (recording.Home?.Box, recording.Origin!.Source, recording.Origin.Station)
        );
        foreach (IEnumerable<StampedRecording> input in byInput)
        {
            StampedRecording[] inTurn = [.. input.OrderBy(recording => recording.Home?.Number ?? recording.Id)];
            foreach ((StampedRecording recording, StampedRecording next) in inTurn.Zip(inTurn.Skip(1)))
            {
                _nextBeginnings[recording.Id] = next.Began!;
            }
        }
    }

    /// <summary>A command may give sound faster than it was broadcast, so no moment lies past its input's next stamp.</summary>
    private Moment? MomentOf(SoundPoint point)
    {
        StampedRecording? recording = _recordings.GetValueOrDefault(point.Recording);
        if (recording?.StampOf(point.Chunk) is not { } stamp)
        {
            return null;
        }

        long offsetMs = point.Ms % Recording.ChunkMs;
        if (offsetMs == 0)
        {
            return stamp;
        }

        Moment? next = recording.OriginOf(point.Chunk + 1)?.Began ?? _nextBeginnings.GetValueOrDefault(recording.Id);
        bool isLater = next is not null && next.Boot == stamp.Boot && next.UptimeMs >= stamp.UptimeMs;
        return stamp.Plus(isLater ? Math.Min(offsetMs, next!.UptimeMs - stamp.UptimeMs) : offsetMs);
    }

    /// <summary>A clock that was set again, perhaps backwards, dates all of its recording by the last setting.</summary>
    private long? UnixMsOf(StampedRecording recording, Moment? moment)
    {
        if (moment is null)
        {
            return null;
        }

        Moment? verified = recording.LastVerified ?? _verifiedByBoot.GetValueOrDefault(moment.Boot);
        return verified?.Utc.ToUnixTimeMilliseconds() + moment.UptimeMs - verified?.UptimeMs;
    }

    private Turn TurnOf(StampedRecording recording, long chunk) =>
        recording.Home is null ? new Turn(recording.PlaceOf(chunk)) : _arrivalTurns[recording.Id];

    /// <summary>The turns that the recordings of a boot had reached at one of its moments.</summary>
    private IEnumerable<Turn> TurnsBefore(Moment moment) =>
        _byBoot[moment.Boot]
            .Where(recording => recording.Began!.UptimeMs <= moment.UptimeMs)
            .Select(recording => TurnOf(recording, recording.ChunkAt(moment.UptimeMs)));

    /// <summary>After all the dated sound that came before a place, but before any that the box itself recorded later.</summary>
    private long DateBefore(long place)
    {
        if (_datesByPlace.TryGetValue(place, out long known))
        {
            return known;
        }

        long after = long.MinValue;
        long before = long.MaxValue;
        foreach (StampedRecording recording in _dated)
        {
            long StartOf(int index) => UnixMsOf(recording, recording.StampOf(recording.Chunks[index]))!.Value;

            int earlier = ChunksBefore(recording, place);
            if (earlier > 0)
            {
                after = Math.Max(after, StartOf(earlier - 1) + Recording.ChunkMs - 1);
            }

            if (earlier < recording.Chunks.Length && recording.Home is null)
            {
                before = Math.Min(before, StartOf(earlier));
            }
        }

        return _datesByPlace[place] = Math.Min(after, before);
    }
}
