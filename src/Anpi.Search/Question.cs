using Anpi.Audio;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>A name that is asked for, as the ways it may sound. A spoken one holds no audio.</summary>
/// <param name="Readings">None when no speech was heard.</param>
internal sealed record Question(Reading[] Readings, bool Spoken)
{
    public const int MaxSeconds = 30;

    public static Question Typed(string name) => new(TypedName.Read(name), Spoken: false);

    public static Question Heard(PhoneSlot[] slots) =>
        new(PhoneSlot.BestPhones(slots) is { Length: > 0 } phones ? [new Reading(Kana.Spell(phones), slots)] : [], Spoken: true);

    public static Question FromFile(AcousticModel model, string path) => Heard(Recogniser.Recognise(model, AudioFile.ReadShort(path, MaxSeconds)));

    /// <summary>The first readings, for people to check.</summary>
    public override string ToString() => string.Join(", ", Readings.Take(6).Select(reading => reading.Kana)) + (Readings.Length > 6 ? $" and {Readings.Length - 6} more" : "");
}
