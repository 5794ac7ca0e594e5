using System.Text.Json;
using System.Text.Json.Serialization;
using Anpi.Archive;
using Anpi.Files;

namespace Anpi.Device;

/// <summary>Keeps <see cref="KnownCards"/>. All of it can be found out again, so no failure stops the service.</summary>
internal sealed class CardFile(DataFolder data, Action<string> log)
{
    public const int Format = 1;

    private readonly string _path = Path.Combine(data.Root, "cards.json");

    public KnownCards Read()
    {
        KnownCards? stored = ReadAnyFormat();
        bool isUsable =
            stored is { Format: Format }
            && Array.TrueForAll(stored.GainsDb, gainDb => gainDb is >= -RadioGain.LimitDb and <= RadioGain.LimitDb);
        return isUsable ? stored! : new KnownCards();
    }

    public void Write(KnownCards known)
    {
        if (ReadAnyFormat()?.Format > Format)
        {
            log($"cards: {_path} is from a newer release, and is left as it is");
            return;
        }

        try
        {
            Folder.ReplaceFile(_path, JsonSerializer.SerializeToUtf8Bytes(known, CardFileJson.Default.KnownCards));
        }
        catch (Exception error) when (Storage.IsFailure(error))
        {
            log($"cards: they cannot be remembered: {error.Message}");
        }
    }

    private KnownCards? ReadAnyFormat()
    {
        try
        {
            return JsonSerializer.Deserialize(File.ReadAllBytes(_path), CardFileJson.Default.KnownCards);
        }
        catch (Exception error) when (error is JsonException || Storage.IsFailure(error))
        {
            return null;
        }
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(KnownCards))]
internal sealed partial class CardFileJson : JsonSerializerContext;
