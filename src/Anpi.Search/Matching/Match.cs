using Anpi.Archive;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>A message with the reading that fits it best.</summary>
public sealed record Match(Message Message, PosteriorMatcher Matcher, Alignment Alignment)
{
    private double? _subwordDistance;

    public double Score => Alignment.Score - Matcher.Reading.Penalty;

    public long AtMs =>
        Math.Clamp(Message.Slots[Alignment.First].Frame * PhoneSlot.FrameMs, Message.StartMs, Message.EndMs);

    /// <summary>Both sides' best phones are the same.</summary>
    public bool IsExact =>
        PhoneSlot.BestPhones(Matcher.Reading.Slots) is { Length: >= 3 } asked
        && asked.AsSpan().SequenceEqual(PhoneSlot.BestPhones(Heard));

    public PhoneSlot[] Heard => Message.Slots[Alignment.First..(Alignment.Last + 1)];

    /// <summary>The reading's best match in the word transcript. A vocabulary mends a misheard name, and hears another real name as that name.</summary>
    public Alignment? InWords =>
        field ??= Message.WordPhones is { } phones ? Matcher.Align(Messages.Spread(phones, 0, 0)) : Alignment;

    /// <summary>Iwata's distance between the best phones of the two sides, in SPS units, over the matched stretch.</summary>
    public double SubwordDistance =>
        _subwordDistance ??= SubwordDp.Distance(
            Subwords.Of(PhoneSlot.BestPhones(Matcher.Reading.Slots), SubwordKind.Sps),
            Subwords.Of(PhoneSlot.BestPhones(Heard), SubwordKind.Sps),
            AcousticDistance.Default.Between
        );

    public static Match? Best(Message message, PosteriorMatcher[] matchers) =>
        matchers is [PosteriorMatcher first, ..]
        && Best(first.Message.Fill(message.Slots), matchers) is ({ } matcher, _, int end)
            ? new Match(message, matcher, matcher.Align(first.Message, end))
            : null;

    /// <summary>The matcher is null when no reading fits at all.</summary>
    public static (PosteriorMatcher? Matcher, double Score, int End) Best(
        TemperedSlots message,
        PosteriorMatcher[] matchers
    )
    {
        (PosteriorMatcher? Matcher, double Score, int End) best = (null, double.NegativeInfinity, 0);
        foreach (PosteriorMatcher matcher in matchers)
        {
            (double score, int end) = matcher.Best(message);
            best =
                end > 0 && score - matcher.Reading.Penalty > best.Score
                    ? (matcher, score - matcher.Reading.Penalty, end)
                    : best;
        }

        return best;
    }
}
