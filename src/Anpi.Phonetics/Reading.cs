namespace Anpi.Phonetics;

/// <summary>One way that the name asked for may sound.</summary>
/// <param name="Penalty">How much less likely than the name's first reading, in nats.</param>
/// <param name="Guessed">It may well not be the name meant, as when it is pieced together from single kanji. It gives <c>maybe</c> at best.</param>
public sealed record Reading(string Kana, PhoneSlot[] Slots, float Penalty = 0, bool Guessed = false)
{
    public static Reading Heard(PhoneSlot[] slots) => new(Phonetics.Kana.Spell(PhoneSlot.BestPhones(slots)), slots);

    /// <summary>This reading, where a better source has given another.</summary>
    public Reading AsSecondGuess() => this with { Penalty = Penalty + 1, Guessed = true };
}
