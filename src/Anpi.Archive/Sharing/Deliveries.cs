namespace Anpi.Archive;

/// <summary>A stick can add to a recording that is here already, so a recording's number does not tell what is new in it.</summary>
public static class Deliveries
{
    /// <summary>How many there have been.</summary>
    public static long Count(DataFolder data) => ShareLedger.Of(data).Deliveries;

    /// <summary>Whether any of a stretch came after that many.</summary>
    public static bool CameAfter(long count, Recording recording, TimeRange range)
    {
        if (Arrival.Of(recording) is not { } arrival)
        {
            return recording.HasArrived;
        }

        return Array.Exists(arrival.Deliveries, delivery =>
            delivery.Turn > count && delivery.Range.Lacks(range) < range.LengthMs
        );
    }
}
