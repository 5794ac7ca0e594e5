using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Anpi.Files;
using Anpi.Recognition;

namespace Anpi.Archive;

/// <summary>What a phrase does in the programme. The numbers are the CRF's labels.</summary>
internal enum Role
{
    BeginsHeading,
    InHeading,
    BeginsEntry,
    InEntry,
    Aside,
    BeginsMessage,
    InMessage,
    BeginsTalk,
    InTalk,
}

/// <summary>How likely each <see cref="Role"/> is for one phrase.</summary>
internal readonly record struct Roles(double[] Probabilities)
{
    public double Begins =>
        Of(Role.BeginsHeading) + Of(Role.BeginsEntry) + Of(Role.Aside) + Of(Role.BeginsMessage) + Of(Role.BeginsTalk);

    public double InList => Of(Part.Entry) + Of(Part.Aside);

    public double Of(Part part) =>
        part switch
        {
            Part.Heading => Of(Role.BeginsHeading) + Of(Role.InHeading),
            Part.Entry => Of(Role.BeginsEntry) + Of(Role.InEntry),
            Part.Aside => Of(Role.Aside),
            Part.Message => Of(Role.BeginsMessage) + Of(Role.InMessage),
            Part.Talk => Of(Role.BeginsTalk) + Of(Role.InTalk),
            _ => 0,
        };

    private double Of(Role role) => Probabilities[(int)role];
}

/// <summary>A CRF over a programme's phrases, fitted on simulated programmes. Any number of threads may share one.</summary>
internal sealed class ProgrammeModel(Crf crf, string identity = "")
{
    private static readonly Lazy<ProgrammeModel> ShippedOne = new(() => Load(Shipped.Path("model/programme.json")));

    public static ProgrammeModel Default => ShippedOne.Value;

    /// <summary>The start of its file's hash. An archive that another model split is split again.</summary>
    public string Identity => identity;

    public static ProgrammeModel Load(string path)
    {
        byte[] file = File.ReadAllBytes(path);
        Crf crf = JsonSerializer.Deserialize(file, ProgrammeJson.Default.Crf)!;
        return new ProgrammeModel(crf, Convert.ToHexStringLower(SHA256.HashData(file))[..8]);
    }

    public void Save(string path)
    {
        using FileStream file = File.Create(path);
        var options = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var writer = new Utf8JsonWriter(file, options);
        JsonSerializer.Serialize(writer, crf, ProgrammeJson.Default.Crf);
    }

    /// <param name="first">The first phrase's roles, when they were settled with more of what came before it.</param>
    public Roles[] Label(IReadOnlyList<Phrase> phrases, long[] earlierPauses, double[]? first)
    {
        double[][] scores = [.. PhraseFeatures.Of(phrases, earlierPauses).Select(crf.ScoresOf)];
        if (first is not null)
        {
            scores[0] = Array.ConvertAll(first, probability => Math.Log(probability + 1e-6));
        }

        return Array.ConvertAll(new Labelling(crf.Transitions, scores).Posteriors, row => new Roles(row));
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(Crf))]
[JsonSerializable(typeof(SplitterState))]
internal sealed partial class ProgrammeJson : JsonSerializerContext;
