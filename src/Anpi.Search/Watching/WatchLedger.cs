using System.Text.Json;
using System.Text.Json.Serialization;
using Anpi.Archive;
using Anpi.Files;

namespace Anpi.Search;

/// <summary>
/// How far a list's watches had been checked, so that a start need not check it all again. It only saves time: when it is
/// old, lost or of another database, more is checked.
/// </summary>
/// <param name="Landmarks">
/// The last messages that it knew of, newest first. A rebuild or a power cut gives ids out again, so the ledger holds
/// only up to a landmark that is still the same.
/// </param>
/// <param name="Unchecked">By <see cref="Watched.Key"/>, what was left.</param>
internal sealed record WatchLedger(int Format, Landmark[] Landmarks, Dictionary<string, IdRange[]> Unchecked)
{
    private const int CurrentFormat = 1;

    // More than the provisional messages, which may all be replaced.
    private const int LandmarkCount = 32;

    public static WatchLedger Of(IEnumerable<Watched> watches, Messages messages, long lastId) =>
        new(
            CurrentFormat,
            messages.Landmarks(lastId, LandmarkCount),
            watches.DistinctBy(watched => watched.Key).ToDictionary(each => each.Key, each => each.Unchecked.ToArray())
        );

    /// <returns>Null when there is none that can be read.</returns>
    public static WatchLedger? Read(string path)
    {
        try
        {
            return NumberedFiles.Read(path, WatchLedgerJson.Default.WatchLedger, CurrentFormat);
        }
        catch (Exception error) when (IsCardFailure(error) || error is NewerFormatException or FormatException)
        {
            return null;
        }
    }

    /// <summary>The id up to which the ledger holds for this database; 0 when it does not hold at all.</summary>
    public long HoldsThrough(Messages messages)
    {
        bool IsStillThere(Landmark landmark) => messages.Landmarks(landmark.Id, 1).Contains(landmark);
        return Landmarks.FirstOrDefault(IsStillThere).Id;
    }

    public void TrySave(string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            Folder.ReplaceFile(path, JsonSerializer.SerializeToUtf8Bytes(this, WatchLedgerJson.Default.WatchLedger));
        }
        catch (Exception error) when (IsCardFailure(error))
        {
            // A full or read-only card must not stop the watching.
        }
    }

    private static bool IsCardFailure(Exception error) => error is IOException or UnauthorizedAccessException;
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(WatchLedger))]
internal sealed partial class WatchLedgerJson : JsonSerializerContext;
