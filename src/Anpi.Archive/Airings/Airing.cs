namespace Anpi.Archive;

/// <summary>A searchable stretch of one recording that has no hole, and that one clock times from end to end.</summary>
/// <param name="Began">Null when nothing tells when it was broadcast, as for a file.</param>
public sealed record Airing(Progress Recording, TimeRange Range, Moment? Began)
{
    /// <summary>Sound cards drift and clocks are set by hand, so two times that differ by less may be the same.</summary>
    public const long SlackMs = 30_000;

    /// <summary>Times can be compared only on one clock: the calendar, or the uptime of one boot. Null when it has none.</summary>
    public string? Clock =>
        Began switch
        {
            null => null,
            { Verified: true } => "calendar",
            _ => $"boot {Began.Boot}",
        };

    /// <summary>Its start on its clock. The calendar counts from a midnight in Japan, and a file from its own start.</summary>
    public long ClockStartMs =>
        Began switch
        {
            null => Range.StartMs,
            { Verified: true } => (Began.InJapan.DateTime - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMillisecond,
            _ => Began.UptimeMs,
        };

    public long ClockEndMs => ClockStartMs + Range.LengthMs;

    public Moment? Ended => Began?.Plus(Range.LengthMs);

    /// <summary>Its part between two times of the recording, which may be empty.</summary>
    public Airing Between(long startMs, long endMs)
    {
        long fromMs = Math.Clamp(startMs, Range.StartMs, Range.EndMs);
        long toMs = Math.Clamp(endMs, fromMs, Range.EndMs);
        return this with { Range = new TimeRange(fromMs, toMs), Began = Began?.Plus(fromMs - Range.StartMs) };
    }

    public Airing From(long startMs) => Between(startMs, Range.EndMs);

    /// <summary>The number of the day, or other unit of its clock, in which it begins.</summary>
    public long NumberOf(TimeSpan unit) => (long)Math.Floor(ClockStartMs / unit.TotalMilliseconds);

    /// <summary>Its pieces, each within one day or other unit of its clock.</summary>
    public IEnumerable<Airing> CutAtEach(TimeSpan unit)
    {
        Airing rest = this;
        while (rest.Range.LengthMs > 0)
        {
            long nextUnitMs = (rest.NumberOf(unit) + 1) * (long)unit.TotalMilliseconds;
            long cutMs = rest.Range.StartMs + nextUnitMs - rest.ClockStartMs;
            yield return rest.Between(rest.Range.StartMs, cutMs);
            rest = rest.From(cutMs);
        }
    }
}
