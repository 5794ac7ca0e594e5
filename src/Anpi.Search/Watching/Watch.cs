using System.Text.Json.Serialization;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>A name that the box listens for, with the news of it so far.</summary>
/// <param name="Name">As typed; for a spoken name, as the box heard it.</param>
/// <param name="Voice">A spoken name as Ogg Opus, so that a later model can hear it again.</param>
/// <param name="Nicknames">Likewise, other things that the household says to ask for this person.</param>
/// <param name="Owner">For a visitor to the web page, the hash of their cookie.</param>
public sealed record Watch(
    int Format,
    long Id,
    string Name,
    byte[]? Voice,
    Bookmark Since,
    News[] News,
    byte[][] Nicknames,
    string? Owner
)
{
    /// <summary>Format 2 adds to the news. A watch of format 1 is read as it is, and takes format 2 when it next changes.</summary>
    internal const int CurrentFormat = 2;

    /// <summary>A damaged voice is no sound.</summary>
    public static float[] Decode(byte[] voice)
    {
        try
        {
            var opus = new OpusReader(new MemoryStream(voice));
            return Sound.Join(Converter.Convert(opus.Blocks()));
        }
        catch (Exception error) when (error is BadInputException or InvalidDataException)
        {
            return [];
        }
    }

    /// <summary>It has no readings when the name can no longer be read, which must not stop the others from being watched.</summary>
    public Question ToQuestion(AcousticModel model, Furigana? furigana = null) =>
        Voice is null ? AsTyped(furigana) : Question.Heard(Recogniser.Recognise(model, Decode(Voice)));

    /// <summary>Nobody is there to be asked for kana, so a name that seems foreign is read as well as it can be.</summary>
    public Question AsTyped(Furigana? furigana)
    {
        try
        {
            return TypedQuestion.Read(Name, furigana);
        }
        catch (BadInputException)
        {
            return new Question([], Spoken: false);
        }
    }
}

// The generated fast path would write a missing voice as an empty one.
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(Watch))]
internal sealed partial class WatchJson : JsonSerializerContext;
