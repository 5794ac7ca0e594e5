using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>Knows a message that is read again. In doubt it is not one: hearing a message twice is better than never hearing another.</summary>
internal static class Repeats
{
    // Set so that one sure difference is taken for a mishearing, and two adjacent ones (あります, ありません) for other words.
    private const double WorstRun = -6,
        Temperature = 1.5;
    private const int MaxSlots = 600;

    private static readonly Lazy<Confusions> Strict = new(() =>
        new Confusions(
            new Tolerance(
                Temperature,
                Temperature,
                Confusion: 0.02,
                FeatureWeight: 0.3,
                AcousticWeight: 0,
                Deletion: 0.01,
                Insertion: 0.01,
                Weakness: 1,
                Length: 0,
                Rarity: 0
            ),
            Calibration.Default.PhoneShares
        )
    );

    /// <summary>It says the same as the known message, or is so far only the names that begin it.</summary>
    public static bool AddsNothing(PhoneSlot[] message, PhoneSlot[] known) =>
        Math.Max(message.Length, known.Length) <= MaxSlots
        && Holds(known, message)
        && (Honorifics.IndexIn(PhoneSlot.BestPhones(message).TakeLast(4).ToArray()) >= 0 || Holds(message, known));

    private static bool Holds(PhoneSlot[] whole, PhoneSlot[] part) =>
        new PosteriorMatcher(new Reading("", part), Strict.Value, Temperature).Align(whole)?.WorstRun() > WorstRun;
}
