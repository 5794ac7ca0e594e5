namespace Anpi.Phonetics;

public readonly record struct Guess(byte Phone, float Probability);

/// <summary>
/// One place where a phone was, or may have been, said. Spoken and typed names and archived messages are all rows of these.
/// </summary>
/// <param name="Frame">When, in 20 ms frames.</param>
/// <param name="Guesses">Likeliest first. What they leave of 1 is the probability that there was no phone.</param>
/// <param name="Long">The probability that it is a long vowel; one half when nothing is known.</param>
public readonly record struct PhoneSlot(long Frame, Guess[] Guesses, float Long)
{
    public const int FrameMs = 20;
    public const float UnknownLength = 0.5f;

    public byte Best => Guesses[0].Phone;

    public float Presence
    {
        get
        {
            float sum = 0;
            foreach (Guess guess in Guesses)
            {
                sum += guess.Probability;
            }

            return Math.Min(sum, 1);
        }
    }

    public bool IsLikely => Presence >= 0.5f;

    /// <summary>The best phone string. A long vowel is one phone.</summary>
    public static byte[] BestPhones(IEnumerable<PhoneSlot> slots)
    {
        var phones = new List<byte>();
        foreach (PhoneSlot slot in slots)
        {
            if (slot.IsLikely && (phones.Count == 0 || phones[^1] != slot.Best))
            {
                phones.Add(slot.Best);
            }
        }

        return [.. phones];
    }
}
