using Anpi.Archive;
using Anpi.Audio;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>An excerpt, with what was heard in it and where the name is.</summary>
internal sealed record Telling(Excerpt Excerpt, Contents Contents, long AtMs);

/// <summary>
/// Knows one airing in two recordings, such as those of two boxes. Noise makes their phones differ, so
/// <see cref="Repeats"/> seldom can. Here the phones only have to keep time, and then the sound itself must agree at every
/// moment. Comparing sound is slow, so one of these serves one answer, and past a limit it knows no more copies.
/// </summary>
internal sealed class Copies(DataFolder data)
{
    // Set between what two synthetic voices gave: copies in noise, and sentences that differ in one syllable.
    private const double MaxDifferenceDb = 3.2;

    private const int MaxComparisons = 32;
    private const int NeighbourMs = 4000;

    // An excerpt that lacks no more than this of another's speech lacks no phone of it.
    private const int SlightMs = 60;

    private int _comparisons;

    /// <summary>Whether hearing the one has told all that the other would.</summary>
    public bool Tells(Telling heard, Telling other)
    {
        Excerpt played = heard.Excerpt;
        Excerpt copy = other.Excerpt;
        bool mayBeCopy = played.Recording != copy.Recording && played.IsList == copy.IsList && !played.LacksHeading;
        long roughFrames = (heard.AtMs - other.AtMs) / PhoneSlot.FrameMs;
        if (!mayBeCopy || Timing.Offset(other.Contents.Own, heard.Contents.Own, roughFrames) is not long frames)
        {
            return false;
        }

        // From here on, times are those of the copy's recording.
        long offsetMs = frames * PhoneSlot.FrameMs;
        TimeRange body = Shifted(played.Body, -offsetMs);
        TimeRange? heading = played.Heading is { } known ? Shifted(known, -offsetMs) : null;
        if (!Covers(body, other.Contents.Own) || (copy.Heading is not null && !Covers(heading, other.Contents.Heading)))
        {
            return false;
        }

        bool? IsAlike(TimeRange range) => SoundsAlike(copy.Recording, range, played.Recording, offsetMs);
        var common = new TimeRange(Math.Max(body.StartMs, copy.Body.StartMs), Math.Min(body.EndMs, copy.Body.EndMs));
        if (IsAlike(common) != true || (heading is { } there && IsAlike(there) != true))
        {
            return false;
        }

        // Noise can hide a consonant from the spectra and not from the net. It also makes the net err, but another
        // message does not have the same neighbours at the same distances.
        bool phonesDiffer =
            Timing.Contradict(other.Contents.Own, heard.Contents.Own, frames)
            || Timing.Contradict(other.Contents.Heading, heard.Contents.Heading, frames);
        if (!phonesDiffer)
        {
            return true;
        }

        bool? before = IsAlike(new TimeRange(common.StartMs - NeighbourMs, common.StartMs));
        bool? after = IsAlike(new TimeRange(common.EndMs, common.EndMs + NeighbourMs));
        return (before, after) is (true, not false) or (not false, true);
    }

    private static TimeRange Shifted(TimeRange range, long ms) => new(range.StartMs + ms, range.EndMs + ms);

    private static bool Covers(TimeRange? span, PhoneSlot[] slots) =>
        Array.FindAll(slots, slot => slot.IsLikely) is [var first, .., var last]
        && span?.Lacks(TimeRange.OfFrames(first.Frame, last.Frame)) <= SlightMs;

    /// <returns>Null when either has too little speech there to tell.</returns>
    private bool? SoundsAlike(long recording, TimeRange wanted, long otherRecording, long offsetMs)
    {
        if (++_comparisons > MaxComparisons)
        {
            return false;
        }

        long earliestMs = Math.Max(0, SoundDifference.SlackMs - offsetMs);
        // The slack is taken off the end, where either recording may stop.
        var range = new TimeRange(Math.Max(earliestMs, wanted.StartMs), wanted.EndMs - SoundDifference.SlackMs);
        TimeRange there = Shifted(range, offsetMs);
        var withSlack = new TimeRange(there.StartMs - SoundDifference.SlackMs, there.EndMs + SoundDifference.SlackMs);
        double? worstDb = SoundDifference.Worst(SoundOf(recording, range), SoundOf(otherRecording, withSlack));
        return worstDb is null ? null : worstDb <= MaxDifferenceDb;
    }

    /// <summary>It is empty when the sound is not on the card, or cannot be read.</summary>
    private float[] SoundOf(long number, TimeRange range)
    {
        var recording = Recording.Of(data, number);
        try
        {
            return recording.Holds(range.StartMs) && range.LengthMs > 0
                ? Sound.Join(recording.Read(range.StartMs, range.EndMs))
                : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
