using System.Text.Json.Serialization;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>
/// How far the archive had got at some moment. It names places in recordings rather than message ids, so it
/// still holds after a rebuild.
/// </summary>
/// <param name="Recording">The newest recording.</param>
/// <param name="Radio">The newest radio recording, which may have gone on growing after <paramref name="RadioMs"/>.</param>
public sealed record Bookmark(long Recording, long Radio, long RadioMs)
{
    public static Bookmark Now(DataFolder data, Database database)
    {
        Recording[] all = Archive.Recording.All(data);
        Recording? radio = Archive.Recording.NewestRadio(all);
        return new Bookmark(
            all.LastOrDefault()?.Id ?? 0,
            radio?.Id ?? 0,
            radio is null ? 0 : Progress.Of(database, radio.Id)?.EndMs ?? 0
        );
    }

    public bool Precedes(Message message) =>
        message.Recording > Recording || (message.Recording == Radio && message.EndMs > RadioMs);
}

/// <summary>A message that matched a watched name. It can be played without the database.</summary>
/// <param name="Posteriors">What was heard in it, to know its repeats by.</param>
public sealed record News(long Recording, long StartMs, long EndMs, bool Certain, bool Played, byte[] Posteriors)
{
    public static News Of(Hit hit, bool played) =>
        new(
            hit.Message.Recording,
            hit.Message.StartMs,
            hit.Message.EndMs,
            hit.Verdict == Verdict.Found,
            played,
            Posteriorgram.Encode(hit.Message.Slots, hit.Message.StartMs / Phonetics.PhoneSlot.FrameMs)
        );

    public bool IsAt(long recording, long startMs) => Recording == recording && Math.Abs(StartMs - startMs) < 1000;
}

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
    /// <summary>A damaged voice is no sound.</summary>
    public static float[] Decode(byte[] voice)
    {
        try
        {
            return Sound.Join(Converter.Convert(new OpusReader(new MemoryStream(voice)).Blocks()));
        }
        catch (Exception error) when (error is BadInputException or InvalidDataException)
        {
            return [];
        }
    }

    /// <summary>It has no readings when the name can no longer be read, which must not stop the others from being watched.</summary>
    public Question ToQuestion(AcousticModel model)
    {
        try
        {
            return Voice is null ? Question.Typed(Name) : Question.Heard(Recogniser.Recognise(model, Decode(Voice)));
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
