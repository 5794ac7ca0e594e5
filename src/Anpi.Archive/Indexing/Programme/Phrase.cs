using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Archive;

/// <summary>What is said between two pauses.</summary>
/// <param name="First">With <paramref name="Last"/>, the frames of its first and last likely phones.</param>
/// <param name="PauseBefore">In frames, since the last likely phone of the phrase before it.</param>
internal sealed record Phrase(long First, long Last, PhoneSlot[] Slots, Word[] Words, long PauseBefore)
{
    /// <summary>It was cut from a long run of speech where there was no pause, perhaps inside a name.</summary>
    public bool RunsOn => PauseBefore < PhraseCutter.PauseFrames;

    /// <summary>False for a stretch so badly received that it may as well be music.</summary>
    public bool IsClear => IsSpeech(Slots);

    public PhraseTraits Traits => field ??= new PhraseTraits(this);

    /// <summary>
    /// Music gives stray phones, but doubtful ones. In 18 minutes of instrumental music no stretch had three sure phones
    /// or a mean above 0.66, while 325 of 326 messages over a simulated radio had one or the other.
    /// </summary>
    public static bool IsSpeech(PhoneSlot[] slots)
    {
        float[] best = [.. slots.Where(slot => slot.IsLikely).Select(slot => slot.Guesses[0].Probability)];
        return best.Length >= 3 && (best.Count(probability => probability >= 0.9f) >= 3 || best.Average() >= 0.7f);
    }
}
