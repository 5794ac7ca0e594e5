using Anpi.Archive;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>What was heard in an excerpt, to show it and to know its repeats by.</summary>
/// <param name="Own">What belongs to the person: all of a message, or their one entry of a list.</param>
/// <param name="Heading">Empty when the excerpt has none.</param>
public sealed record Contents(PhoneSlot[] Own, PhoneSlot[] Heading);

/// <summary>Finds how much around a stored message must be played for it to make sense. In doubt it takes more.</summary>
public sealed class Surroundings(Messages messages)
{
    // A neighbour in a list is played up to this length. It may hold the person's own age or address.
    private const int NeighbourMs = 4500;

    // A cut that is less sure than this is played across, as far as the allowance for doubt reaches.
    private const double SureCut = 0.9;
    private const int DoubtMs = 10_000;

    // A cut that is less likely than not was made only for the message's length.
    private const double ForcedCut = 0.5;
    private const int ForcedMs = 60_000;

    private const int PauseMs = 300;

    public (Excerpt Excerpt, Contents Contents) Of(Message message)
    {
        if (message.Placing.IsInList)
        {
            return OfEntry(message);
        }

        List<Message> parts = message.Placing.Part == Part.Unknown ? [message] : WithDoubtfulNeighbours(message);
        var body = new TimeRange(parts[0].StartMs, parts[^1].EndMs);
        PhoneSlot[] slots = [.. parts.SelectMany(part => part.Slots).DistinctBy(slot => slot.Frame)];
        return (new Excerpt(message.Recording, body), new Contents(slots, Heading: []));
    }

    /// <summary>The middle of each pause in a message.</summary>
    private static IEnumerable<long> Pauses(Message message)
    {
        long[] phones = [.. message.Slots.Where(slot => slot.IsLikely).Select(slot => slot.Frame * PhoneSlot.FrameMs)];
        return phones
            .Zip(phones.Skip(1))
            .Where(gap => gap.Second - gap.First >= PauseMs)
            .Select(gap => (gap.First + gap.Second) / 2);
    }

    private (Excerpt, Contents) OfEntry(Message entry)
    {
        Message? heading = entry.Placing.Heading is { } place ? messages.At(entry.Recording, place.StartMs) : null;
        long startMs = entry.StartMs;
        if (messages.Before(entry) is { Placing.IsInList: true } before)
        {
            IEnumerable<long> starts = Pauses(before).Prepend(before.StartMs);
            startMs = starts.FirstOrDefault(start => entry.StartMs - start <= NeighbourMs, startMs);
        }

        long endMs = entry.EndMs;
        if (messages.After(entry) is { } after && (after.Placing.IsInList || after.Placing.Opening < SureCut))
        {
            // Of anything but the list, only what may be the entry's own words: it could be the next list's heading.
            IEnumerable<long> ends = after.Placing.Part == Part.Heading ? [] : Pauses(after).Append(after.EndMs);
            endMs = Math.Max(endMs, ends.LastOrDefault(end => end - entry.EndMs <= NeighbourMs));
        }

        var excerpt = new Excerpt(entry.Recording, new TimeRange(startMs, endMs), IsList: true, heading?.Range);
        return (excerpt, new Contents(entry.Slots, heading?.Slots ?? []));
    }

    /// <summary>The message, and whatever before and after it may be part of it. The more doubtful cut is crossed first.</summary>
    private List<Message> WithDoubtfulNeighbours(Message message)
    {
        List<Message> parts = [message];
        long doubtLeftMs = DoubtMs;
        long forcedLeftMs = ForcedMs;
        while (true)
        {
            Crossing? next = Crossings(parts[0], parts[^1])
                .Where(crossing => crossing.AddsMs <= (crossing.Opening < ForcedCut ? forcedLeftMs : doubtLeftMs))
                .MinBy(crossing => crossing.Opening);
            if (next is null)
            {
                return parts;
            }

            parts.Insert(next.To.StartMs < message.StartMs ? 0 : parts.Count, next.To);
            if (next.Opening < ForcedCut)
            {
                forcedLeftMs -= next.AddsMs;
            }
            else
            {
                doubtLeftMs -= next.AddsMs;
            }
        }
    }

    private IEnumerable<Crossing> Crossings(Message first, Message last)
    {
        if (first.Placing.Opening < SureCut && messages.Before(first) is { } before)
        {
            yield return new Crossing(before, first.Placing.Opening, first.StartMs - before.StartMs);
        }

        if (messages.After(last) is { Placing.Opening: < SureCut } after)
        {
            yield return new Crossing(after, after.Placing.Opening, after.EndMs - last.EndMs);
        }
    }

    /// <param name="Opening">How sure the cut is that must be crossed to reach it.</param>
    private sealed record Crossing(Message To, double Opening, long AddsMs);
}
