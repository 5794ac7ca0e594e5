namespace Anpi.Archive;

/// <summary>A place in the box's sequence.</summary>
/// <param name="Place">A recording's number.</param>
/// <param name="AtHome">Orders the recordings of one other box that share a place. The box's own come after them.</param>
internal readonly record struct Turn(long Place, long AtHome = long.MaxValue) : IComparable<Turn>
{
    public int CompareTo(Turn other) => (Place, AtHome).CompareTo((other.Place, other.AtHome));
}

/// <summary>What a point is sorted by, field after field. It is only for sorting, and is never shown as a time.</summary>
/// <param name="UnixMs">When it was broadcast; for undated sound, the end of the newest dated sound that came before it.</param>
internal readonly record struct Rank(long UnixMs, Turn Turn, long UptimeMs, SoundPoint Point) : IComparable<Rank>
{
    private (long, Turn, long, long, long) Fields => (UnixMs, Turn, UptimeMs, Point.Recording, Point.Ms);

    public int CompareTo(Rank other) => Fields.CompareTo(other.Fields);

    public bool IsBefore(Rank other) => CompareTo(other) < 0;
}
