using Anpi.Archive;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>A message that matched a watched name. It can be played without the database.</summary>
/// <param name="Posteriors">What was heard in it, to know its repeats by.</param>
public sealed record News(long Recording, long StartMs, long EndMs, bool Certain, bool Played, byte[] Posteriors)
{
    private const int SameStartMs = 1000;

    public static News Of(Hit hit, bool played)
    {
        Message message = hit.Message;
        bool certain = hit.Verdict == Verdict.Found;
        byte[] posteriors = Posteriorgram.Encode(message.Slots, message.StartMs / PhoneSlot.FrameMs);
        return new News(message.Recording, message.StartMs, message.EndMs, certain, played, posteriors);
    }

    public bool IsAt(long recording, long startMs) =>
        Recording == recording && Math.Abs(StartMs - startMs) < SameStartMs;
}
