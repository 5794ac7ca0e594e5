using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

public enum Intent
{
    Search,
    NoName,
    Again,
    Next,
}

/// <summary>A name that is asked for, as the ways it may sound, with what else the request said. A spoken one holds no audio.</summary>
/// <param name="Readings">None when no speech was heard.</param>
public sealed record Question(Reading[] Readings, bool Spoken)
{
    public const int MaxSeconds = 30;

    /// <summary>With any other than <see cref="Intent.Search"/>, the readings are the whole utterance.</summary>
    public Intent Intent { get; init; }

    public Reading? Place { get; init; }

    public Period? When { get; init; }

    public Familiar? Familiar { get; init; }

    /// <summary>How a spoken request was understood.</summary>
    public ParsedRequest? Request { get; init; }

    public static Question Typed(string name) => new(TypedName.Read(name), Spoken: false);

    /// <summary>All of the sound as one name.</summary>
    public static Question Heard(PhoneSlot[] slots) =>
        new(Array.Exists(slots, slot => slot.IsLikely) ? [Reading.Heard(slots)] : [], Spoken: true);

    /// <summary>The part of a request's sound that is the name, so that nothing else that was said is stored with it.</summary>
    public float[] NameIn(float[] samples)
    {
        const int MarginFrames = 3,
            QuietFrames = 15;
        (PhoneSlot[] name, PhoneSlot[] all) = (
            [.. Readings[0].Slots.Where(slot => slot.IsLikely)],
            [.. (Request?.Slots ?? []).Where(slot => slot.IsLikely)]
        );
        long first = Math.Max(
            name[0].Frame - QuietFrames,
            Math.Min(
                name[0].Frame - 1,
                all.LastOrDefault(slot => slot.Frame < name[0].Frame, new PhoneSlot(-99, [], 0)).Frame + MarginFrames
            )
        );
        long end = Math.Min(
            name[^1].Frame + QuietFrames,
            Math.Max(
                name[^1].Frame + 2,
                all.FirstOrDefault(slot => slot.Frame > name[^1].Frame, new PhoneSlot(int.MaxValue, [], 0)).Frame - 1
            )
        );
        int Sample(long frame) => (int)Math.Clamp(frame * Recogniser.SamplesPerFrame, 0, samples.Length);
        return samples[Sample(first)..Sample(end)];
    }

    /// <summary>The first readings, for people to check.</summary>
    public override string ToString() =>
        string.Join(", ", Readings.Take(6).Select(reading => reading.Kana))
        + (Readings.Length > 6 ? $" and {Readings.Length - 6} more" : "");
}
