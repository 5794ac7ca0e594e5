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
        (Range best, double most, double mass) = (0..0, 0, 0);
        for (int word = 0, first = 0; word < Words.Length; word++)
        {
            (first, mass) =
                Probability(word, category) < least
                    ? (word + 1, 0)
                    : (
                        first,
                        mass + Probability(word, category) * SlotsOf(word..(word + 1)).Count(slot => slot.IsLikely)
                    );
            (best, most) = mass > most ? (first..(word + 1), mass) : (best, most);
        }

        return best;
    }

    /// <summary>With the slot before, when the first word's vowel has merged into it, as in のおかべ.</summary>
    public PhoneSlot[] SlotsOf(Range words)
    {
        if (Words[words] is not ([Word first, ..] and [.., Word last]))
        {
            return [];
        }

        (PhoneSlot[] own, int before) = (
            Slots[first.FirstSlot..last.EndSlot],
            Array.FindLastIndex(Slots[..first.FirstSlot], slot => slot.IsLikely)
        );
        byte phone = Word.Phones([first]).FirstOrDefault();
        return
            before >= 0
            && Phones.IsVowel(phone)
            && Slots[before].Best == phone
            && PhoneSlot.BestPhones(own).FirstOrDefault() != phone
            ? [Slots[before] with { Long = PhoneSlot.UnknownLength }, .. own]
            : own;
    }
}

/// <summary>
/// Two passes of recognition (Yamamoto et al., "Dynamic Language Model Adaptation using Keyword Category Classification"). The CRF's
/// posteriors for the first pass's words mix the categories' language models in the second. For one thread.
/// </summary>
public sealed class RequestParser(RequestModel model)
{
    // As in the paper's run with known categories, the general model always keeps a tenth.
    private const float General = 0.1f;

    private readonly WordDecoder _decoder = new();

    private static NGram[] Models => WordModel.Default.Models[1..];

    /// <summary>With false, the categories are those of the first pass.</summary>
    public bool Adapts { get; init; } = true;

    public ParsedRequest Parse(PhoneSlot[] slots, Contour contour, Adaptation? adaptation)
    {
        Prosody? prosody = model.Connection is { } weights ? new Prosody(contour, weights, slots) : null;
        Word[] first = FirstPass(slots, adaptation);
        Labelling labelling = model.Categories.Label(WordFeatures.Of(first, prosody));
        if (!Adapts || first.Length == 0)
        {
            return new ParsedRequest(slots, prosody, first, first, labelling);
        }

        Word[] second = SecondPass(
            slots,
            slot =>
                labelling.Posteriors[
                    Math.Max(
                        0,
                        Array.FindLastIndex(first, word => word.FirstSlot <= slot && word.EndSlot > word.FirstSlot)
                    )
                ],
            adaptation
        );
        return new ParsedRequest(
            slots,
            prosody,
            first,
            second,
            model.Categories.Label(WordFeatures.Of(second, prosody))
        );
    }

    public Word[] FirstPass(PhoneSlot[] slots, Adaptation? adaptation) =>
        _decoder.Decode(slots, new Language(WordModel.Default, Models, adaptation));

    /// <param name="categories">Their probabilities at a slot.</param>
    public Word[] SecondPass(PhoneSlot[] slots, Func<int, double[]> categories, Adaptation? adaptation) =>
        _decoder.Decode(
            slots,
            new Language(
                WordModel.Default,
                Models,
                adaptation,
                [
                    .. slots.Select(
                        (_, slot) =>
                            categories(slot)
                                .Select(
                                    (share, category) =>
                                        (1 - General) * (float)share + (category == (int)Category.Other ? General : 0)
                                )
                                .ToArray()
                    ),
                ]
            )
        );
}
