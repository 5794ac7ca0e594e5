using Anpi.Audio;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Training;

/// <summary>A made-up request as the recogniser heard it, with the true category of every slot.</summary>
internal sealed record HeardRequest(SpokenRequest Request, PhoneSlot[] Slots, Contour Contour, int[] WordAt)
{
    // The costs of edits. A phone is seldom heard as one of the other kind, a vowel as a consonant or the reverse.
    private const double DeletionCost = 0.9;
    private const double SameKindCost = 0.9;
    private const double OtherKindCost = 1.4;

    public static HeardRequest Of(SpokenRequest request, AcousticModel model)
    {
        float[] sound = Sound.Join(AudioFile.Read(request.Path));
        PhoneSlot[] slots = Recogniser.Recognise(model, sound);
        return new HeardRequest(request, slots, new Contour(Pitch.Track(sound)), Align(request, slots));
    }

    public Category CategoryAt(int slot) => Request.Words[WordAt[Clamped(slot)]].Category;

    public int[] Labels(Word[] words) => [.. words.Select(word => (int)CategoryOf(word))];

    /// <summary>For each slot, the word that was being said, by the cheapest edits from the true phones to the slots.</summary>
    private static int[] Align(SpokenRequest request, PhoneSlot[] slots)
    {
        (byte Phone, int Word)[] said =
        [
            .. request.Words.SelectMany(
                (word, n) => PhoneSlot.BestPhones(Kana.Pronounce(word.Term.Kana)).Select(phone => (phone, n))
            ),
        ];
        // [phones said, slots] The least cost, and the cell that it is reached from.
        var table = new (double Cost, int Said, int Slot)[said.Length + 1, slots.Length + 1];
        for (int i = 0; i <= said.Length; i++)
        {
            for (int j = 0; j <= slots.Length; j++)
            {
                List<(double Cost, int Said, int Slot)> edits = [];
                if (i > 0 && j > 0)
                {
                    edits.Add((table[i - 1, j - 1].Cost + Mismatch(said[i - 1].Phone, slots[j - 1]), i - 1, j - 1));
                }

                if (i > 0)
                {
                    edits.Add((table[i - 1, j].Cost + DeletionCost, i - 1, j));
                }

                if (j > 0)
                {
                    edits.Add((table[i, j - 1].Cost + slots[j - 1].Presence, i, j - 1));
                }

                table[i, j] = edits.DefaultIfEmpty().Min();
            }
        }

        int[] words = new int[slots.Length];
        int phonesLeft = said.Length;
        int slotsLeft = slots.Length;
        while (slotsLeft > 0)
        {
            words[slotsLeft - 1] = said[Math.Max(0, phonesLeft - 1)].Word;
            (_, phonesLeft, slotsLeft) = table[phonesLeft, slotsLeft];
        }

        return words;
    }

    private static double Mismatch(byte phone, PhoneSlot slot)
    {
        float probability = slot.Guesses.Where(guess => guess.Phone == phone).Sum(guess => guess.Probability);
        bool isSameKind = Phones.IsVowel(phone) == Phones.IsVowel(slot.Best);
        return (1 - probability) * (isSameKind ? SameKindCost : OtherKindCost);
    }

    /// <summary>A recognised word has the category of most of its slots.</summary>
    private Category CategoryOf(Word word)
    {
        IEnumerable<int> slots = Enumerable.Range(word.FirstSlot, Math.Max(1, word.EndSlot - word.FirstSlot));
        return slots.GroupBy(CategoryAt).MaxBy(group => group.Sum(slot => Slots[Clamped(slot)].Presence))!.Key;
    }

    private int Clamped(int slot) => Math.Min(slot, Slots.Length - 1);
}
