namespace Anpi.Search;

/// <summary>How far to trust the recogniser when two rows of slots are compared. See <see cref="PosteriorMatcher"/>.</summary>
/// <param name="QuestionTemperature">Above 1, flattens the question's posteriors.</param>
/// <param name="Confusion">The probability that a phone is taken for another with no doubt shown.</param>
/// <param name="FeatureWeight">How much more often it is taken for one that is near by distinctive features.</param>
/// <param name="AcousticWeight">The same for one that is near by acoustic distance.</param>
/// <param name="Deletion">The probability that a phone of the question is absent from the message.</param>
/// <param name="Insertion">The same the other way round.</param>
/// <param name="Weakness">How many times more often that befalls a phone that may be devoiced or swallowed.</param>
/// <param name="Length">How much vowel length counts, from 0 to 1.</param>
/// <param name="Rarity">How much more a rare phone's match counts, from 0 to 1.</param>
public sealed record Tolerance(
    double QuestionTemperature,
    double MessageTemperature,
    double Confusion,
    double FeatureWeight,
    double AcousticWeight,
    double Deletion,
    double Insertion,
    double Weakness,
    double Length,
    double Rarity
)
{
    // Both were tuned on simulated broadcasts. They only pick and place the candidates, so a new net needs no new ones.
    public static Tolerance Typed { get; } =
        new(
            QuestionTemperature: 1.4,
            MessageTemperature: 3.8,
            Confusion: 0.028,
            FeatureWeight: 0.147,
            AcousticWeight: 3.3,
            Deletion: 0.13,
            Insertion: 0.005,
            Weakness: 3,
            Length: 0.4,
            Rarity: 0.09
        );

    public static Tolerance Spoken { get; } =
        new(
            QuestionTemperature: 1.7,
            MessageTemperature: 2.3,
            Confusion: 0.0044,
            FeatureWeight: 0.18,
            AcousticWeight: 1.8,
            Deletion: 0.016,
            Insertion: 0.0045,
            Weakness: 11,
            Length: 0.75,
            Rarity: 0.65
        );

    /// <summary>
    /// The same question against best phones whose doubts are gone: the text of the index, and an import. Nothing is known of
    /// the recogniser behind an import, so wrong phones are spread by distinctive features alone, which Katsurada found to
    /// hold up where a confusion matrix does not. The rates are set by judgement, near the net's own 13% on clean speech.
    /// </summary>
    public Tolerance ForBestPhones() =>
        this with
        {
            MessageTemperature = 1,
            Confusion = 0.08,
            FeatureWeight = 0.8,
            AcousticWeight = 0,
            Deletion = 0.03,
            Weakness = Typed.Weakness,
        };
}
