using Anpi.Archive;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>A message with the reading that fits it best.</summary>
public sealed record Match(Message Message, PosteriorMatcher Matcher, Alignment Alignment)
{
    private const int LeastExactPhones = 3;
    private const int SameReadingMs = 1000;

    private double? _subwordDistance;

    public double Score => Alignment.Score - Matcher.Reading.Penalty;

    public long AtMs =>
        Math.Clamp(Message.Slots[Alignment.First].Frame * PhoneSlot.FrameMs, Message.StartMs, Message.EndMs);

    /// <summary>Both sides' best phones are the same.</summary>
    public bool IsExact
    {
        get
        {
            byte[] asked = PhoneSlot.BestPhones(Matcher.Reading.Slots);
            return asked.Length >= LeastExactPhones && asked.AsSpan().SequenceEqual(PhoneSlot.BestPhones(Heard));
        }
    }

    public PhoneSlot[] Heard => Message.Slots[Alignment.First..(Alignment.Last + 1)];

    /// <summary>Iwata's distance between the best phones of the two sides, in SPS units, over the matched stretch.</summary>
    public double SubwordDistance =>
        _subwordDistance ??= SubwordDp.Distance(
            SpsUnits(Matcher.Reading.Slots),
            SpsUnits(Heard),
            AcousticDistance.Default.Between
        );

    /// <summary>Kept for <see cref="NameStretch.Likeliest"/>, which is asked again when more matches are judged.</summary>
    internal Pronunciation[]? LikeliestNames { get; set; }

    /// <summary>Null when no reading fits at all.</summary>
    public static Match? Best(Message message, PosteriorMatcher[] matchers)
    {
        if (matchers.Length == 0)
        {
            return null;
        }

        TemperedSlots slots = matchers[0].For(message.HasAudio).Message.Fill(message.Slots);
        if (ReadingFit.Best(slots, matchers, message.HasAudio) is not { } fit)
        {
            return null;
        }

        return new Match(message, fit.Matcher, fit.Matcher.Align(slots, fit.End));
    }

    /// <summary>Where messages overlap, a name that was read once is matched in both.</summary>
    internal bool IsSameReading(Match other) =>
        ReferenceEquals(this, other)
        || (
            Message.HasAudio
            && other.Message.Recording == Message.Recording
            && Math.Abs(other.AtMs - AtMs) < SameReadingMs
        );

    /// <summary>Two boxes that recorded one airing make the same mistakes of it, so it is no second reading.</summary>
    internal bool MayBeCopyOf(Match other) =>
        Message.HasAudio
        && other.Message.HasAudio
        && other.Message.Recording != Message.Recording
        && Timing.Offset(Message.Slots, other.Message.Slots, (other.AtMs - AtMs) / PhoneSlot.FrameMs) is not null;

    private static Subword[] SpsUnits(PhoneSlot[] slots) => Subwords.Of(PhoneSlot.BestPhones(slots), SubwordKind.Sps);
}
