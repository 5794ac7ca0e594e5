namespace Anpi.Archive;

/// <summary>A segment's page cannot be read. Its messages can, so this costs only speed until it is built again.</summary>
internal sealed class DamagedSegmentException(long segment, Exception? cause = null)
    : Exception($"index segment {segment} is damaged", cause)
{
    public long Segment => segment;
}
