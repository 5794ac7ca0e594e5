using System.Text.Json;
using System.Text.Json.Serialization;
using Anpi.Files;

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
);

internal static class Logistic
{
    public static double Of(double[] weights, double[] evidence)
    {
        double sum = 0;
        for (int n = 0; n < evidence.Length; n++)
        {
            sum += weights[n] * evidence[n];
        }

        return 1 / (1 + Math.Exp(-sum));
    }
}

/// <param name="Weights">Of a logistic regression on <see cref="Evidence"/>.</param>
/// <param name="Found">The least confidence for that verdict; likewise <paramref name="Maybe"/>.</param>
public sealed record Judgement(Tolerance Tolerance, double[] Weights, double Found, double Maybe)
{
    public Verdict VerdictFor(double confidence) =>
        confidence >= Found ? Verdict.Found
        : confidence >= Maybe ? Verdict.Maybe
        : Verdict.None;
}

/// <summary>Everything fitted about matching. It belongs to one acoustic model and ships beside it.</summary>
/// <param name="Model">That model's identity.</param>
/// <param name="PhoneShares">How common each phone is.</param>
/// <param name="Listed">Of a logistic regression on what <see cref="ListedNames.Nearest"/> gives.</param>
public sealed record Calibration(string Model, double[] PhoneShares, Judgement Typed, Judgement Spoken, double[] Listed)
{
    private static readonly Lazy<Calibration> ShippedOne = new(() => Load(Shipped.Path("model/calibration.json")));

    public static Calibration Default => ShippedOne.Value;

    public static Calibration Load(string path) =>
        JsonSerializer.Deserialize(File.ReadAllBytes(path), CalibrationJson.Default.Calibration)!;

    public void Save(string path) =>
        File.WriteAllText(path, JsonSerializer.Serialize(this, CalibrationJson.Default.Calibration) + "\n");

    public Judgement For(Question question) => question.Spoken ? Spoken : Typed;
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, WriteIndented = true)]
[JsonSerializable(typeof(Calibration))]
internal sealed partial class CalibrationJson : JsonSerializerContext;
