using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

public enum Intent
{
    Search,
    NoName,
    Again,
    Next,
    Earlier,
    Later,
}

/// <summary>A name that is asked for, as the ways it may sound, with what else the request said. A spoken one holds no audio.</summary>
/// <param name="Readings">None when no speech was heard.</param>
public sealed record Question(Reading[] Readings, bool Spoken)
{
    public const int MaxSeconds = 30;

    private const int ShownReadings = 6;

    // A name's sound reaches this far into the quiet around it, but stays clear of the phone before it.
    private const int QuietFrames = 15;
    private const int MarginFrames = 3;

    /// <summary>With any other than <see cref="Intent.Search"/>, the readings are the whole utterance.</summary>
    public Intent Intent { get; init; }

    /// <summary>It steers the last answer, and asks for nobody.</summary>
    public bool IsOrder => Intent is not (Intent.Search or Intent.NoName);

    /// <summary>When the name was asked for twice, the readings of the first time.</summary>
    public Reading[] Earlier { get; init; } = [];

    public Reading? Place { get; init; }

    /// <summary>Other readings of a typed place, and the larger parts of its address. Each counts for less than the one before.</summary>
    public Reading[] OtherPlaces { get; init; } = [];

    public Period? When { get; init; }

    public Familiar? Familiar { get; init; }

    /// <summary>How a spoken request was understood.</summary>
    public ParsedRequest? Request { get; init; }

    /// <summary>How a typed request was understood.</summary>
    public TypedQuestion? Understood { get; init; }

    /// <inheritdoc cref="TypedQuestion.AsksForKana"/>
    public bool AsksForKana => Understood is { AsksForKana: true };

    /// <param name="latest">The lists, whose furigana come first.</param>
    /// <exception cref="Files.BadInputException">It names nobody, or the sound of a name cannot be told.</exception>
    public static Question Typed(string text, LatestText? latest = null)
    {
        Question question = TypedQuestion.Read(text, latest?.Furigana);
        if (question.Understood?.Foreign is { } name)
        {
            throw TypedName.Unreadable(name);
        }

        return question;
    }

    /// <summary>All of the sound as one name.</summary>
    public static Question Heard(PhoneSlot[] slots) =>
        new(Array.Exists(slots, slot => slot.IsLikely) ? [Reading.Heard(slots)] : [], Spoken: true);

    /// <summary>This request, with its name said once more. It stays as it is when no name was heard the second time.</summary>
    public Question With(Question again) =>
        again is { Intent: Intent.Search, Readings.Length: > 0 }
            ? again with
            {
                Earlier = Readings,
                Place = again.Place ?? Place,
                When = again.When ?? When,
            }
            : this;

    /// <summary>The part of a request's sound that is the name, so that nothing else that was said is stored with it.</summary>
    public float[] NameIn(float[] samples)
    {
        PhoneSlot[] name = [.. Readings[0].Slots.Where(slot => slot.IsLikely)];
        PhoneSlot[] request = Request?.Slots ?? [];
        long[] phoneFrames = [.. request.Where(slot => slot.IsLikely).Select(slot => slot.Frame)];
        long start = StartOfSound(name[0].Frame, phoneFrames);
        long end = EndOfSound(name[^1].Frame, phoneFrames);

        int Sample(long frame) => (int)Math.Clamp(frame * Recogniser.SamplesPerFrame, 0, samples.Length);
        return samples[Sample(start)..Sample(end)];
    }

    /// <summary>The first readings, for people to check.</summary>
    public override string ToString()
    {
        string shown = string.Join(", ", Readings.Take(ShownReadings).Select(reading => reading.Kana));
        return Readings.Length > ShownReadings ? $"{shown} and {Readings.Length - ShownReadings} more" : shown;
    }

    private static long StartOfSound(long firstPhone, long[] phoneFrames)
    {
        long previous = phoneFrames.LastOrDefault(frame => frame < firstPhone, defaultValue: int.MinValue);
        return Math.Clamp(previous + MarginFrames, firstPhone - QuietFrames, firstPhone - 1);
    }

    private static long EndOfSound(long lastPhone, long[] phoneFrames)
    {
        long next = phoneFrames.FirstOrDefault(frame => frame > lastPhone, defaultValue: int.MaxValue);
        return Math.Clamp(next - 1, lastPhone + 2, lastPhone + QuietFrames);
    }
}
