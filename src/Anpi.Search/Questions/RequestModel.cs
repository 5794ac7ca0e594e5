using System.Text.Json;
using System.Text.Json.Serialization;
using Anpi.Files;

namespace Anpi.Search;

/// <summary>Everything fitted about understanding a request. It ships beside the word model.</summary>
/// <param name="Connection">The weights of the connection rate; null switches prosody off.</param>
public sealed record RequestModel(double[]? Connection, Crf Categories)
{
    private static readonly Lazy<RequestModel> ShippedOne = new(() =>
        JsonSerializer.Deserialize(
            File.ReadAllBytes(Shipped.Path("model/requests.json")),
            RequestModelJson.Default.RequestModel
        )!
    );

    public static RequestModel Default => ShippedOne.Value;

    public void Save(string path)
    {
        using FileStream file = File.Create(path);
        using var writer = new Utf8JsonWriter(
            file,
            new JsonWriterOptions { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
        );
        JsonSerializer.Serialize(writer, this, RequestModelJson.Default.RequestModel);
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(RequestModel))]
internal sealed partial class RequestModelJson : JsonSerializerContext;
