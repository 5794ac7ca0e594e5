namespace Anpi.Testing;

/// <summary>The system's time, which a test can move ahead instead of waiting for a retry or a stall.</summary>
internal sealed class SkippingTime : TimeProvider
{
    private long _skippedTimestamps;

    public override long GetTimestamp() => base.GetTimestamp() + Interlocked.Read(ref _skippedTimestamps);

    public void Skip(TimeSpan span) =>
        Interlocked.Add(ref _skippedTimestamps, (long)(span.TotalSeconds * TimestampFrequency));
}
