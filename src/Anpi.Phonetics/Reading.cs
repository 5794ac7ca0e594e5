namespace Anpi.Phonetics;

/// <summary>One way that the name asked for may sound.</summary>
/// <param name="Penalty">How much less likely than the name's first reading, in nats.</param>
/// <param name="Guessed">Pieced together from single kanji, so the real reading may well be another.</param>
internal sealed record Reading(string Kana, PhoneSlot[] Slots, float Penalty = 0, bool Guessed = false);
