using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>A row of slots at a temperature, ready for matching. It is filled again and again without allocating.</summary>
/// <param name="unseen">The probability that the other side lacks a phone with no doubt shown.</param>
internal sealed class TemperedSlots(Confusions confusions, double temperature, double unseen) : ISlotSink
{
    // Stored probabilities take only 256 values, so their powers are remembered.
    private const int PowerTableBits = 11;

    // Knuth's multiplicative hash: 2^32 over the golden ratio.
    private const uint HashMultiplier = 2654435761;

    private const int PauseFrames = 250 / PhoneSlot.FrameMs;

    private readonly List<Slot> _slots = [];
    private readonly List<Guess> _guesses = [];
    private readonly (float Probability, float Power)[] _powers = new (float, float)[1 << PowerTableBits];

    public Confusions Confusions => confusions;

    public ReadOnlySpan<Slot> Slots => CollectionsMarshal.AsSpan(_slots);

    public ReadOnlySpan<Guess> GuessesOf(in Slot slot) =>
        CollectionsMarshal.AsSpan(_guesses).Slice(slot.FirstGuess, slot.Guesses);

    /// <summary>Whether the slot before this one is followed by a title such as さん, a pause or the end of the message.</summary>
    public bool MayEndName(int slot)
    {
        Span<byte> phones = stackalloc byte[Honorifics.LongestTitle];
        int count = 0;
        for (int at = slot; at < Slots.Length && count < phones.Length; at++)
        {
            if (count == 0 && Slots[at].Frame - Slots[slot - 1].Frame >= PauseFrames)
            {
                return true;
            }

            Guess best = GuessesOf(Slots[at])[0];
            if (best.Probability > Slots[at].Skip)
            {
                phones[count++] = best.Phone;
            }
        }

        return count == 0 || Honorifics.IndexIn(phones[..count]) == 0;
    }

    public TemperedSlots Fill(ReadOnlySpan<PhoneSlot> slots)
    {
        _slots.Clear();
        _guesses.Clear();
        foreach (PhoneSlot slot in slots)
        {
            Add(slot.Frame, slot.Guesses, slot.Long);
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(long frame, ReadOnlySpan<Guess> guesses, float isLong)
    {
        float presence = 0;
        float total = 0;
        double weak = 0;
        foreach (Guess guess in guesses)
        {
            float weight = Power(guess.Probability);
            presence += guess.Probability;
            total += weight;
            weak += weight * confusions.Weakness[guess.Phone];
        }

        float absent = Power(Math.Max(0, 1 - presence));
        float scale = 1 / (total + absent);
        double skip = Math.Min(1, (absent + unseen * weak) * scale);
        float sureness = Phones.IsVowel(guesses[0].Phone) ? 2 * isLong - 1 : 0;
        _slots.Add(new Slot(_guesses.Count, guesses.Length, skip, sureness, frame));
        foreach (Guess guess in guesses)
        {
            _guesses.Add(guess with { Probability = Power(guess.Probability) * scale });
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Power(float probability)
    {
        uint hash = BitConverter.SingleToUInt32Bits(probability) * HashMultiplier;
        ref (float Probability, float Power) known = ref _powers[hash >> (32 - PowerTableBits)];
        if (known.Probability != probability)
        {
            known = (probability, MathF.Pow(probability, (float)(1 / temperature)));
        }

        return known.Power;
    }

    /// <param name="Skip">The probability of matching nothing.</param>
    /// <param name="Sureness">From -1 for a vowel that is surely short to 1 for one that is surely long.</param>
    public readonly record struct Slot(int FirstGuess, int Guesses, double Skip, double Sureness, long Frame);
}
