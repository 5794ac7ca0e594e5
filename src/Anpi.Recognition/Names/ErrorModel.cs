using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>A logistic regression for whether a vowel was long.</summary>
/// <param name="Mark">Weighs the log odds that the net gives.</param>
/// <param name="Duration">Weighs the log of the time until the next phone, against the speaker's usual one.</param>
public sealed record LengthWeights(double Bias, double Mark, double Duration);

/// <summary>How the net errs on one kind of sound, beyond the doubt that it shows. Phone 0 stands for no phone.</summary>
/// <param name="Temperature">Above 1, flattens the net's guesses.</param>
/// <param name="Said">[guessed][said] The probability of what was really said, given a guess drawn from a slot.</param>
/// <param name="Missed">For each phone, the probability that it gets no slot at all.</param>
/// <param name="Shares">How common each phone is. The net's guesses are divided by this, since the name model brings its own prior.</param>
public sealed record ErrorModel(
    double Temperature,
    double[][] Said,
    double[] Missed,
    double[] Shares,
    LengthWeights Length
)
{
    /// <summary>A slot's guesses at a temperature, for each phone, adding up to 1.</summary>
    public static void Temper(PhoneSlot slot, double temperature, Span<double> guesses)
    {
        guesses.Clear();
        guesses[Phones.Silence] = Math.Pow(1 - slot.Presence, 1 / temperature);
        double total = guesses[Phones.Silence];
        foreach (Guess guess in slot.Guesses)
        {
            double weight = Math.Pow(guess.Probability, 1 / temperature);
            guesses[guess.Phone] += weight;
            total += weight;
        }

        foreach (ref double guess in guesses)
        {
            guess /= total;
        }
    }
}

/// <summary>The net's errors on the radio, and at the box's microphone. They ship beside it.</summary>
public sealed record ErrorModels(ErrorModel Radio, ErrorModel Room)
{
    private static readonly Lazy<byte[]> ShippedFile = new(() => File.ReadAllBytes(Shipped.Path("model/errors.json")));

    public static ErrorModels Default =>
        field ??= JsonSerializer.Deserialize(ShippedFile.Value, ErrorModelsJson.Default.ErrorModels)!;

    /// <summary>A hash of the shipped file.</summary>
    public static string Identity => field ??= Convert.ToHexStringLower(SHA256.HashData(ShippedFile.Value))[..8];

    public void Save(string path) =>
        File.WriteAllBytes(path, JsonSerializer.SerializeToUtf8Bytes(this, ErrorModelsJson.Default.ErrorModels));
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(ErrorModels))]
internal sealed partial class ErrorModelsJson : JsonSerializerContext;
