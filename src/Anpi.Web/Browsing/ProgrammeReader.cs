using Anpi.Archive;
using Anpi.Search;

namespace Anpi.Web;

/// <summary>Reads a station's day as lists and messages, a page at a time. A page costs the same however full the card is.</summary>
internal sealed class ProgrammeReader(Database database)
{
    private const int MaxItems = 20;
    private const int MaxParts = 60;

    // A page of lists alone passes over messages, and ends after this many rows even if it has found none.
    private const int MaxRows = 2000;

    private const int PartMs = 60_000;
    private const int MaxItemMs = 30 * 60_000;

    // Names with no known heading that are further apart than this may be of different lists.
    private const int ListBreakMs = 30_000;

    private readonly Messages _messages = new(database);

    private Surroundings Surroundings => new(_messages);

    public ProgrammePage Read(IEnumerable<Airing> airings, bool onlyLists)
    {
        List<ProgrammeItem> items = [];
        int rowsRead = 0;
        foreach ((Airing place, List<Outline> rows) in airings.SelectMany(GroupsIn))
        {
            if (items.Count >= MaxItems || rowsRead >= MaxRows || items.Sum(item => item.Parts.Length) >= MaxParts)
            {
                return new ProgrammePage([.. items], Next: place);
            }

            rowsRead += rows.Count;
            if (onlyLists && !rows[^1].IsInList)
            {
                continue;
            }

            ProgrammeItem item = ItemOf(place, rows);
            if (!IsSameMessage(items.LastOrDefault(), item))
            {
                items.Add(item);
            }
        }

        return new ProgrammePage([.. items], Next: null);
    }

    private static bool Continues(Outline last, Outline next)
    {
        if (!next.IsInList)
        {
            return last.Part == Part.Talk && next.Part == Part.Talk;
        }

        if (last.Part == Part.Heading)
        {
            return next.HeadingStartMs == last.Range.StartMs;
        }

        bool isAfterBreak = next.HeadingStartMs is null && next.Range.StartMs - last.Range.EndMs > ListBreakMs;
        return last.IsInList && last.HeadingStartMs == next.HeadingStartMs && !isAfterBreak;
    }

    /// <summary>A message is played across a doubtful cut, so both of its rows give the same sound.</summary>
    private static bool IsSameMessage(ProgrammeItem? earlier, ProgrammeItem item) =>
        earlier is { Kind: ItemKind.Message, Parts: [var played] }
        && item is { Kind: ItemKind.Message, Parts: [var excerpt] }
        && played.Recording == excerpt.Recording
        && played.Body.Lacks(excerpt.Body) == 0;

    /// <summary>A part begins with the last row of the one before, so that a name on a doubtful cut is whole in one of them.</summary>
    private static List<TimeRange> InParts(List<Outline> rows)
    {
        List<TimeRange> parts = [rows[0].Range];
        foreach ((Outline before, Outline row) in rows.Zip(rows.Skip(1)))
        {
            if (row.Range.EndMs - parts[^1].StartMs <= PartMs)
            {
                parts[^1] = parts[^1] with { EndMs = row.Range.EndMs };
                continue;
            }

            var overlapping = new TimeRange(before.Range.StartMs, row.Range.EndMs);
            parts.Add(overlapping.LengthMs <= PartMs ? overlapping : row.Range);
        }

        return parts;
    }

    private static bool AreOfOneList(Message entry, Message? neighbour) =>
        neighbour is { Placing: { IsInList: true, Heading: { } heading } } && heading == entry.Placing.Heading;

    /// <summary>The rows of each item: a message, a list with its heading, or a run of other talk.</summary>
    private IEnumerable<(Airing Place, List<Outline> Rows)> GroupsIn(Airing airing)
    {
        List<Outline> rows = [];
        foreach (Outline row in Outline.In(database, airing))
        {
            if (
                rows is [var first, ..]
                && (!Continues(rows[^1], row) || row.Range.EndMs - first.Range.StartMs > MaxItemMs)
            )
            {
                yield return (airing.From(first.Range.StartMs), rows);
                rows = [];
            }

            rows.Add(row);
        }

        if (rows.Count > 0)
        {
            yield return (airing.From(rows[0].Range.StartMs), rows);
        }
    }

    private ProgrammeItem ItemOf(Airing place, List<Outline> rows)
    {
        if (rows[^1].IsInList)
        {
            return ListOf(place, rows.FindAll(row => row.IsInList));
        }

        if (rows[0].Part is Part.Message or Part.Unknown)
        {
            (Excerpt whole, Contents contents) = Surroundings.Of(_messages.Find(rows[0].Id)!);
            return new ProgrammeItem(ItemKind.Message, place, [whole], contents.Own);
        }

        Excerpt[] parts = [.. InParts(rows).Select(part => new Excerpt(place.Recording.Id, part))];
        return new ProgrammeItem(ItemKind.Other, place, parts, Heard: []);
    }

    private ProgrammeItem ListOf(Airing place, List<Outline> rows)
    {
        Message first = _messages.Find(rows[0].Id)!;
        Message last = _messages.Find(rows[^1].Id)!;
        Message? after = _messages.After(last);
        (Excerpt ofLast, Contents contents) = Surroundings.Of(last);

        // What follows may be the last name's own words, but a name of another list must not be heard under this heading.
        List<TimeRange> parts = InParts(rows);
        if (after is not { Placing.IsInList: true })
        {
            parts[^1] = parts[^1] with { EndMs = ofLast.Body.EndMs };
        }

        Excerpt[] withHeading = [.. parts.Select(part => ofLast with { Body = part })];
        return new ProgrammeItem(ItemKind.List, place, withHeading, contents.Heading)
        {
            Names = rows.Count(row => row.Part == Part.Entry),
            BeganEarlier = AreOfOneList(first, _messages.Before(first)),
            GoesOn = AreOfOneList(last, after),
        };
    }
}
