using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>A spoken request as words, each with its category.</summary>
/// <param name="FirstPass">The words before the language models were adapted.</param>
public sealed record ParsedRequest(
    PhoneSlot[] Slots,
    Prosody? Prosody,
    Word[] FirstPass,
    Word[] Words,
    Labelling Labelling
)
{
    /// <summary>The probability that it is a name and nothing else.</summary>
    public double IsBare => Labelling.Of([.. Words.Select(_ => (int)Category.Person)]);

    public double Probability(int word, Category category) => Labelling.Posteriors[word][(int)category];

    public Category CategoryOf(int word) => Enum.GetValues<Category>().MaxBy(category => Probability(word, category));

    /// <summary>The stretch of words that most surely has the category, by how much sound it holds; empty when there is none.</summary>
    public Range Stretch(Category category, double least = 0.5)
    {
        Range best = 0..0;
        double bestMass = 0;
        int first = 0;
        double mass = 0;
        for (int word = 0; word < Words.Length; word++)
        {
            double probability = Probability(word, category);
            if (probability < least)
            {
                first = word + 1;
                mass = 0;
                continue;
            }

            int phones = SlotsOf(word..(word + 1)).Count(slot => slot.IsLikely);
            mass += probability * phones;
            if (mass > bestMass)
            {
                best = first..(word + 1);
                bestMass = mass;
            }
        }

        return best;
    }

    /// <summary>The slot before is included when the first word's vowel has merged into it, as in のおかべ.</summary>
    public PhoneSlot[] SlotsOf(Range words)
    {
        Word[] stretch = Words[words];
        if (stretch.Length == 0)
        {
            return [];
        }

        Word first = stretch[0];
        PhoneSlot[] own = Slots[first.FirstSlot..stretch[^1].EndSlot];
        int before = Array.FindLastIndex(Slots[..first.FirstSlot], slot => slot.IsLikely);
        byte firstPhone = Word.Phones([first]).FirstOrDefault();
        bool followsSameVowel = before >= 0 && Phones.IsVowel(firstPhone) && Slots[before].Best == firstPhone;
        bool hasMerged = followsSameVowel && PhoneSlot.BestPhones(own).FirstOrDefault() != firstPhone;
        return hasMerged ? [Slots[before] with { Long = PhoneSlot.UnknownLength }, .. own] : own;
    }
}
