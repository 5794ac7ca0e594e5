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
/// <param name="Omissions">Null in a file that an earlier release stored.</param>
public sealed record Manuscript(
    int Format,
    long Id,
    string Name,
    string Title,
    string Hash,
    Person[] People,
    string[] Lines,
    Omissions? Omissions = null
)
{
    /// <summary>The version of a stored manuscript, and of the folder's ledger.</summary>
    public const int CurrentFormat = 1;

    [JsonIgnore]
    public long Characters => Lines.Sum(line => (long)line.Length);

    /// <summary>A reissue may well be shorter. It is worse only when there is also a sign that people were lost.</summary>
    public bool ReadsWorseThan(Manuscript earlier)
    {
        Omissions now = Omissions ?? Omissions.None;
        Omissions before = earlier.Omissions ?? Omissions.None;
        if (People.Length >= earlier.People.Length)
        {
            return now.IsBad && !before.IsBad;
        }

        bool lostMost = 2 * People.Length < earlier.People.Length && now.Count > before.Count;
        return now.IsBad || lostMost || People.Length == 0;
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(Manuscript))]
[JsonSerializable(typeof(FolderLedger))]
[JsonSerializable(typeof(ReaderAnswer))]
internal sealed partial class ManuscriptJson : JsonSerializerContext;

/// <summary>The files of the watched folder that have been taken in, each with its hash.</summary>
internal sealed record FolderLedger(int Format, Dictionary<string, string> Files);
