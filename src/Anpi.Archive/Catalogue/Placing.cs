namespace Anpi.Archive;

/// <summary>What a stretch of the programme is. The numbers are stored.</summary>
public enum Part
{
    /// <summary>It was not split from a programme: an import, a whole file, or a message stored in format 1.</summary>
    Unknown,
    Message,
    Heading,

    /// <summary>One person of a list, with any age or address.</summary>
    Entry,

    /// <summary>A few words within a list, such as 「続けます」.</summary>
    Aside,
    Talk,
}

/// <summary>Where a stored message stands in the programme.</summary>
/// <param name="Opening">The probability that it begins something new, and does not go on from the one before.</param>
/// <param name="Heading">For part of a list, where the list's heading is. Null when that is unsure or was not recorded.</param>
public sealed record Placing(Part Part, double Opening = 1, TimeRange? Heading = null)
{
    public static Placing Unknown { get; } = new(Part.Unknown);

    public bool IsInList => Part is Part.Entry or Part.Aside;
}
