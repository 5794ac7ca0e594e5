using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>What a confidence is computed from. The standing against rivals does most of the work, and the other terms correct it.</summary>
/// <param name="Names">How many names the archive holds.</param>
internal sealed record Evidence(Match Match, Standing Standing, double Names, bool IsSpoken, PaperMethods Methods)
{
    // Forgiveness ends at about one wrong phone in six. Without an end, noise that matches nothing would be forgiven everything.
    private const double MaxDoubt = 0.16;

    // Set by judgement: about the odds of a name that one person in a million has.
    private const double MostFromRarity = 1e6;

    /// <summary>Each has its weight in <c>calibration.json</c> under this name.</summary>
    public static readonly (string Name, Func<Evidence, double> Of)[] Terms =
    [
        ("bias", _ => 1),
        ("odds", evidence => Nats(evidence.BoundedOdds + evidence.Standing.SameName, -20, 0)),
        ("good_odds", evidence => Nats(evidence.BoundedOdds, 0, 16)),
        ("no_other_name", evidence => -Nats(1 - evidence.Standing.SameName, -2.5, 0)),
        ("likelier_than_rival", evidence => Nats(evidence.Standing.Nearest.Likelier, -6, 2)),
        ("fits_better_than_rival", evidence => Nats(evidence.Standing.Nearest.FitsBetter, -5, 3)),
        ("archive_size", evidence => Nats(evidence.Names / 1000, 0, 5)),
        ("worst_stretch", evidence => evidence.WorstStretch),
        ("worst_stretch_in_doubt", evidence =>
            evidence.WorstStretch * (evidence.MessageDoubt + evidence.QuestionDoubt)
        ),
        ("subword_distance", evidence => evidence.Methods.SubwordDp ? Math.Min(1, evidence.Match.SubwordDistance) : 0),
        ("message_doubt", evidence => evidence.MessageDoubt),
    ];

    /// <summary>A very rare name has huge odds even where it fits badly, but rare names come in families too.</summary>
    private double BoundedOdds => Math.Min(Standing.Odds, MostFromRarity * Standing.SameName);

    private double WorstStretch => Math.Max(Match.Alignment.WorstRun(), -12);

    /// <summary>The whole message shows how bad the reception was, and so how much a mismatch may be forgiven.</summary>
    private double MessageDoubt => Doubt(Match.Message.Slots);

    private double QuestionDoubt => IsSpoken ? Doubt(Match.Matcher.Reading.Slots) : 0;

    private static double Nats(double ratio, double least, double most) =>
        Math.Clamp(Math.Log(Math.Max(0, ratio)), least, most);

    /// <summary>The expected share of wrong phones by the recogniser's own account, from 0 to 1 for the most that counts.</summary>
    private static double Doubt(PhoneSlot[] slots)
    {
        double wrong = slots.Sum(slot => 1 - Math.Max(slot.Guesses[0].Probability, 1 - slot.Presence));
        double phones = 0.5 + slots.Sum(slot => slot.Presence);
        return Math.Min(1, wrong / phones / MaxDoubt);
    }
}
