using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Anpi.Files;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>Everything fitted about understanding a request. It ships beside the word model.</summary>
/// <param name="Connection">The weights of the connection rate. A model that was fitted without prosody has none.</param>
public sealed record RequestModel(double[] Connection, Crf Categories)
{
    private static readonly Lazy<RequestModel> ShippedOne = new(() => Load(Shipped.Path("model/requests.json")));

    public static RequestModel Default => ShippedOne.Value;

    public void Save(string path)
    {
        using FileStream file = File.Create(path);
        var options = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var writer = new Utf8JsonWriter(file, options);
        JsonSerializer.Serialize(writer, this, RequestModelJson.Default.RequestModel);
    }

    private static RequestModel Load(string path)
    {
        byte[] json = File.ReadAllBytes(path);
        return JsonSerializer.Deserialize(json, RequestModelJson.Default.RequestModel)!;
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(RequestModel))]
internal sealed partial class RequestModelJson : JsonSerializerContext;
