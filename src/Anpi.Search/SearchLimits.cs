namespace Anpi.Search;

/// <summary>What one searcher may use, whatever the archive's size or the question.</summary>
public sealed record SearchLimits(
    int Megabytes = SearchLimits.DefaultMegabytes,
    int Milliseconds = SearchLimits.DefaultMilliseconds
)
{
    public const int DefaultMegabytes = 48;
    public const int LeastMegabytes = 4;
    public const int MostMegabytes = 4096;
    public const int DefaultMilliseconds = 10_000;
    public const int MostMilliseconds = 20_000;

    private const int BytesPerSlot = 72;

    /// <summary>An eighth of the memory is for the messages of an answer.</summary>
    public long Slots => Bytes / 8 / BytesPerSlot;

    /// <summary>The rest is for the index.</summary>
    public long CacheBytes => Bytes / 8 * 7;

    private long Bytes => (long)Megabytes << 20;
}
