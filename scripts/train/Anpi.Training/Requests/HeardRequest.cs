using Anpi.Audio;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Training;

/// <summary>A made-up request as the recogniser heard it, with the true category of every slot.</summary>
internal sealed record HeardRequest(SpokenRequest Request, PhoneSlot[] Slots, Contour Contour, int[] WordAt)
{
    public static HeardRequest Of(SpokenRequest request, AcousticModel model)
    {
        float[] sound = Sound.Join(AudioFile.Read(request.Path));
        PhoneSlot[] slots = Recogniser.Recognise(model, sound);
        return new HeardRequest(request, slots, new Contour(Pitch.Track(sound)), Align(request, slots));
    }

    public Category CategoryAt(int slot) => Request.Words[WordAt[Math.Min(slot, Slots.Length - 1)]].Category;

    /// <summary>A recognised word has the category of most of its slots.</summary>
    public int[] Labels(Word[] words) =>
        [
            .. words.Select(word =>
                (int)
                    Enumerable
                        .Range(word.FirstSlot, Math.Max(1, word.EndSlot - word.FirstSlot))
                        .GroupBy(CategoryAt)
                        .MaxBy(slots => slots.Sum(slot => Slots[Math.Min(slot, Slots.Length - 1)].Presence))!
                        .Key
            ),
        ];

    /// <summary>For each slot, the word that was being said, by the cheapest edits from the true phones to the slots.</summary>
    private static int[] Align(SpokenRequest request, PhoneSlot[] slots)
    {
        (byte Phone, int Word)[] said =
        [
            .. request.Words.SelectMany(
                (word, n) => PhoneSlot.BestPhones(Kana.Pronounce(word.Term.Kana)).Select(phone => (phone, n))
            ),
        ];
        var table = new (double Cost, int Said, int Slot)[said.Length + 1, slots.Length + 1];
        for (int i = 0; i <= said.Length; i++)
        {
            for (int j = i == 0 ? 1 : 0; j <= slots.Length; j++)
            {
                double Mismatch() =>
                    (
                        1
                        - slots[j - 1]
                            .Guesses.Where(guess => guess.Phone == said[i - 1].Phone)
                            .Sum(guess => guess.Probability)
                    ) * (Phones.IsVowel(said[i - 1].Phone) == Phones.IsVowel(slots[j - 1].Best) ? 0.9 : 1.4);
                table[i, j] = new[]
                {
                    i > 0 && j > 0 ? (table[i - 1, j - 1].Cost + Mismatch(), i - 1, j - 1) : (double.MaxValue, 0, 0),
                    i > 0 ? (table[i - 1, j].Cost + 0.9, i - 1, j) : (double.MaxValue, 0, 0),
                    j > 0 ? (table[i, j - 1].Cost + slots[j - 1].Presence, i, j - 1) : (double.MaxValue, 0, 0),
                }.Min();
            }
        }

        int[] words = new int[slots.Length];
        for ((int i, int j) = (said.Length, slots.Length); j > 0; (i, j) = (table[i, j].Said, table[i, j].Slot))
        {
            words[j - 1] = said[Math.Max(0, i - 1)].Word;
        }

        return words;
    }
}
