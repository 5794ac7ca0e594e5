using System.Text.Json.Serialization;
using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>A stretch of one recording.</summary>
public readonly record struct TimeRange(long StartMs, long EndMs)
{
    [JsonIgnore]
    public long LengthMs => EndMs - StartMs;

    public static TimeRange OfFrames(long start, long end) => new(start * PhoneSlot.FrameMs, end * PhoneSlot.FrameMs);

    public bool Holds(long ms) => ms >= StartMs && ms < EndMs;

    public bool Holds(PhoneSlot slot) => Holds(slot.Frame * PhoneSlot.FrameMs);

    /// <summary>How much of the other lies outside this one.</summary>
    public long Lacks(TimeRange other) =>
        other.LengthMs - Math.Max(0, Math.Min(EndMs, other.EndMs) - Math.Max(StartMs, other.StartMs));
}
