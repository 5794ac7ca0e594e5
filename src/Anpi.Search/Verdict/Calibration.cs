using System.Text.Json;
using System.Text.Json.Serialization;
using Anpi.Files;

namespace Anpi.Search;

/// <param name="Weights">Of a logistic regression, by the names of the terms of <see cref="Evidence"/>.</param>
/// <param name="Found">The least confidence for that verdict; likewise <paramref name="Maybe"/>.</param>
public sealed record Judgement(Dictionary<string, double> Weights, double Found, double Maybe)
{
    public Verdict VerdictFor(double confidence) =>
        confidence >= Found ? Verdict.Found
        : confidence >= Maybe ? Verdict.Maybe
        : Verdict.None;

    internal double Probability(Evidence evidence)
    {
        double logOdds = Evidence.Terms.Sum(term => Weights.GetValueOrDefault(term.Name) * term.Of(evidence));
        return 1 / (1 + Math.Exp(-logOdds));
    }
}

/// <summary>What turns evidence into a confidence and a verdict. It belongs to one acoustic model and ships beside it.</summary>
/// <param name="Model">That model's identity.</param>
public sealed record Calibration(string Model, Judgement Typed, Judgement Spoken)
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
