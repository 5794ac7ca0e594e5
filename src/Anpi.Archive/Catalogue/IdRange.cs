using System.Text.Json.Serialization;

namespace Anpi.Archive;

/// <summary>The messages with ids from one to another, both included.</summary>
public readonly record struct IdRange(long First, long Last)
{
    public static IdRange All { get; } = new(1, long.MaxValue);

    [JsonIgnore]
    public long Count => Math.Max(0, Last - First + 1);

    public bool Holds(IdRange other) => First <= other.First && other.Last <= Last;

    public IdRange Within(IdRange other) => new(Math.Max(First, other.First), Math.Min(Last, other.Last));
}
