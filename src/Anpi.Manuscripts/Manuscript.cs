using System.Text.Json.Serialization;

namespace Anpi.Manuscripts;

/// <param name="Written">As the list has it.</param>
/// <param name="Readings">Katakana, with a space between the surname and the given name where that is known. Likeliest first.</param>
/// <param name="Furigana">The list gave the reading.</param>
public sealed record Person(string Written, string[] Readings, bool Furigana);

/// <summary>What is kept of a list of names or a script. A list's other columns, such as age and sex, are not.</summary>
/// <param name="Name">Its file's name.</param>
/// <param name="Title">What stood above a list's header.</param>
/// <param name="Lines">A script's text, or a list's addresses.</param>
/// <param name="Hash">Of the file.</param>
public sealed record Manuscript(
    int Format,
    long Id,
    string Name,
    string Title,
    string Hash,
    Person[] People,
    string[] Lines
)
{
    /// <summary>The version of a stored manuscript, and of the folder's ledger.</summary>
    public const int CurrentFormat = 1;

    [JsonIgnore]
    public long Characters => Lines.Sum(line => (long)line.Length);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(Manuscript))]
[JsonSerializable(typeof(FolderLedger))]
internal sealed partial class ManuscriptJson : JsonSerializerContext;

/// <summary>The files of the watched folder that have been taken in, each with its hash.</summary>
internal sealed record FolderLedger(int Format, Dictionary<string, string> Files);
