using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Archive;

/// <summary>Makes phrases of the cutter's pieces, and leaves out those that are music or noise.</summary>
/// <param name="lastPhone">The end of the phrase before the first piece, if there was one.</param>
internal sealed class PhraseReader(long? lastPhone, Func<PhoneSlot[], Word[]> wordsIn)
{
    private const int Second = 1000 / PhoneSlot.FrameMs;

    // A badly received piece is kept when it follows clear speech this closely and has this many phones.
    private const int UnclearWithinFrames = 3 * Second;
    private const int LeastUnclearPhones = 6;

    // What stands for the pause before a recording's first phrase.
    private const int FirstPauseFrames = 2 * Second;

    private long? _lastPhone = lastPhone;
    private long? _lastClearPhone;

    /// <returns>Null when the piece is no speech.</returns>
    public Phrase? Read(PhoneSlot[] piece)
    {
        PhoneSlot[] likely = [.. piece.Where(slot => slot.IsLikely)];
        long first = likely[0].Frame;
        long last = likely[^1].Frame;
        bool isAmidSpeech = first - _lastClearPhone <= UnclearWithinFrames && likely.Length >= LeastUnclearPhones;
        if (Phrase.IsSpeech(piece))
        {
            _lastClearPhone = last;
        }
        else if (!isAmidSpeech)
        {
            return null;
        }

        long pause = first - _lastPhone ?? FirstPauseFrames;
        _lastPhone = last;
        return new Phrase(first, last, piece, wordsIn(piece), pause);
    }
}
