using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>How well a slot fits each symbol of the lexicon, as log probabilities.</summary>
internal static class SlotFits
{
    // The net is too sure of itself: a phone that it gives nothing still gets a little, and more if it is near the best one.
    private const float NearFloor = 0.01f;
    private const float FarFloor = 1e-4f;
    private const float DecayPerFeature = 0.7f;
    private const float InsertionFloor = 0.003f;
    private const float WrongLengthShare = 0.15f;

    private static readonly float[] Floors =
    [
        .. from best in Enumerable.Range(0, Phones.Count)
        from phone in Enumerable.Range(0, Phones.Count)
        select FarFloor + NearFloor * MathF.Exp(-DecayPerFeature * DistinctiveFeatures.Distance(best, phone)),
    ];

    /// <returns>How well it fits no phone at all.</returns>
    public static float Write(PhoneSlot slot, Span<float> fits)
    {
        float presence = slot.Presence;
        float isLong = Phones.IsVowel(slot.Best) ? slot.Long : 0;
        for (int phone = 0; phone < Phones.Count; phone++)
        {
            fits[phone] = Floors[slot.Best * Phones.Count + phone] * presence + FarFloor / 10;
        }

        foreach (Guess guess in slot.Guesses)
        {
            fits[guess.Phone] += guess.Probability;
        }

        for (int vowel = Phones.A; vowel <= Phones.O; vowel++)
        {
            fits[Lexicon.LongSymbolOf(vowel)] = fits[vowel] * (WrongLengthShare + (1 - WrongLengthShare) * isLong);
            fits[vowel] *= 1 - (1 - WrongLengthShare) * isLong;
        }

        foreach (ref float fit in fits)
        {
            fit = MathF.Log(fit);
        }

        return MathF.Log(1 - presence + InsertionFloor);
    }
}
