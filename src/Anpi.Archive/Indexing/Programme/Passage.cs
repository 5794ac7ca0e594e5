using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Archive;

/// <summary>A stretch of frames to be stored as a message.</summary>
internal sealed record Passage(long Start, long End, PhoneSlot[] Slots, Word[] Words, Placing Placing)
{
    public TimeRange Range => TimeRange.OfFrames(Start, End);
}
