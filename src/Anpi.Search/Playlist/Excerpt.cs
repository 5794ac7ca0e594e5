using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;

namespace Anpi.Search;

/// <summary>A piece of an excerpt's sound.</summary>
/// <param name="Source">Where in the recording it is from; null for the box's own sounds.</param>
public sealed record ExcerptSound(TimeRange? Source, float[] Samples);

/// <summary>The original sound that gives a name its meaning: a whole message, or a list's heading and a few of its names.</summary>
/// <param name="Heading">Null when it is no list, and when the list's heading was not recorded or is unsure.</param>
public sealed record Excerpt(long Recording, TimeRange Body, bool IsList = false, TimeRange? Heading = null)
{
    /// <summary>How much more 「前」 and 「続き」 play.</summary>
    public const int ReachMs = 20_000;

    // A word that the last excerpt cut through is heard whole in the next.
    private const int OverlapMs = 1000;

    // When no more than this lies between a heading and the names, it is played rather than jumped.
    private const int LeastJumpMs = 2000;

    public bool LacksHeading => IsList && Heading is null;

    /// <summary>What is played, in order.</summary>
    public TimeRange[] Spans =>
        Heading switch
        {
            null => [Body],
            { } heading when Body.StartMs - heading.EndMs < LeastJumpMs => [heading with { EndMs = Body.EndMs }],
            { } heading => [heading, Body],
        };

    /// <summary>What was broadcast just before. Null at the start of the recording.</summary>
    public Excerpt? Earlier =>
        Body.StartMs <= 0
            ? null
            : new Excerpt(Recording, new TimeRange(Math.Max(0, Body.StartMs - ReachMs), Body.StartMs + OverlapMs));

    /// <summary>What was broadcast just after, which may not have been recorded.</summary>
    public Excerpt Later => new(Recording, new TimeRange(Math.Max(0, Body.EndMs - OverlapMs), Body.EndMs + ReachMs));

    /// <summary>The web page's route for its sound.</summary>
    public string Route
    {
        get
        {
            string route = $"/audio/{Recording}/{Body.StartMs}-{Body.EndMs}.wav";
            string heading = Heading is { } known ? $"{known.StartMs}-{known.EndMs}" : "unknown";
            return IsList ? $"{route}?heading={heading}" : route;
        }
    }

    /// <summary>The speaker, the page, <c>play</c> and <c>export</c> all give this sound.</summary>
    public ExcerptSound[] Sounds(DataFolder data)
    {
        Recording recording = Archive.Recording.Of(data, Recording);
        ExcerptSound Recorded(TimeRange span) =>
            new(span, Loudness.Even(Sound.Join(recording.Read(span.StartMs, span.EndMs))));

        if (!recording.Holds(Body.StartMs))
        {
            return [Prompt("not-recorded")];
        }

        if (IsList && (Heading is null || !recording.Holds(Heading.Value.StartMs)))
        {
            return [Prompt("list-unknown"), Recorded(Body)];
        }

        ExcerptSound[] recorded = Array.ConvertAll(Spans, Recorded);
        return recorded switch
        {
            [var heading, var names] => [heading, Prompt("chime-jump"), names],
            [{ Samples.Length: <= 2 * OverlapMs * Sound.SamplesPerMs }] when Body.LengthMs > ReachMs =>
            [
                .. recorded,
                Prompt("not-recorded"),
            ],
            _ => recorded,
        };
    }

    public float[] Samples(DataFolder data) => Sound.Join(Sounds(data).Select(sound => sound.Samples));

    private static ExcerptSound Prompt(string name) =>
        new(Source: null, Loudness.Even(AudioFile.ReadShort(Shipped.Path($"prompts/{name}.opus"), maxSeconds: 60)));
}
