using Anpi.Phonetics;

namespace Anpi.Training;

/// <summary>A phone that was said, with the slot that the net gave it. One or the other is missing where the net erred.</summary>
/// <param name="Said"><see cref="Phones.Silence"/> for a slot where nothing was said.</param>
/// <param name="Slot">The slot's number; null for a phone that got none.</param>
internal readonly record struct AlignedPhone(byte Said, bool IsLong, int? Slot);

/// <summary>Pairs what was really said with what the net heard, by the cheapest edits.</summary>
internal static class SlotAlignment
{
    private const double DeletionNats = 4;

    /// <param name="said">With a long vowel written twice.</param>
    public static List<AlignedPhone> Of(byte[] said, PhoneSlot[] slots)
    {
        int[] starts = [.. Enumerable.Range(0, said.Length).Where(at => at == 0 || said[at] != said[at - 1])];
        var costs = new double[starts.Length + 1, slots.Length + 1];
        double Matched(int i, int j) =>
            i > 0 && j > 0 ? costs[i - 1, j - 1] + MatchNats(said[starts[i - 1]], slots[j - 1]) : double.MaxValue;
        double Deleted(int i, int j) => i > 0 ? costs[i - 1, j] + DeletionNats : double.MaxValue;
        double Inserted(int i, int j) =>
            j > 0 ? costs[i, j - 1] - Math.Log(1.01 - slots[j - 1].Presence) : double.MaxValue;
        for (int i = 0; i <= starts.Length; i++)
        {
            for (int j = i == 0 ? 1 : 0; j <= slots.Length; j++)
            {
                costs[i, j] = Math.Min(Matched(i, j), Math.Min(Deleted(i, j), Inserted(i, j)));
            }
        }

        List<AlignedPhone> path = [];
        int phone = starts.Length;
        int slot = slots.Length;
        while (phone > 0 || slot > 0)
        {
            bool usesSlot = costs[phone, slot] != Deleted(phone, slot);
            bool usesPhone = !usesSlot || costs[phone, slot] == Matched(phone, slot);
            phone -= usesPhone ? 1 : 0;
            slot -= usesSlot ? 1 : 0;
            bool isLong = usesPhone && said.ElementAtOrDefault(starts[phone] + 1) == said[starts[phone]];
            path.Add(
                new AlignedPhone(usesPhone ? said[starts[phone]] : Phones.Silence, isLong, usesSlot ? slot : null)
            );
        }

        path.Reverse();
        return path;
    }

    /// <summary>A simulation's phones, which <see cref="Phones.Parse"/> would rob of their length.</summary>
    public static byte[] Parse(string phones) =>
        [.. phones.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => Phones.Parse(name)[0])];

    /// <summary>The likeliest way to say it.</summary>
    public static byte[] Pronounce(string katakana) =>
        [
            .. Kana.Pronounce(katakana)
                .Where(slot => slot.IsLikely)
                .SelectMany(slot => Enumerable.Repeat(slot.Best, slot.Long > 0.5 ? 2 : 1)),
        ];

    private static double MatchNats(byte said, PhoneSlot slot)
    {
        double unseen = Phones.IsVowel(said) == Phones.IsVowel(slot.Best) ? 0.005 : 0.0002;
        return -Math.Log(unseen + Array.Find(slot.Guesses, guess => guess.Phone == said).Probability);
    }
}
