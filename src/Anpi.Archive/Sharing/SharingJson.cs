using System.Text.Json.Serialization;

namespace Anpi.Archive;

// The generated fast path would write a missing blob as an empty one.
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(Arrival))]
[JsonSerializable(typeof(ShareLedger))]
[JsonSerializable(typeof(PieceHeader))]
[JsonSerializable(typeof(CarriedMessage[]))]
internal sealed partial class SharingJson : JsonSerializerContext;
