using Anpi.Files;
using Anpi.Search;

namespace Anpi.Web;

/// <summary>
/// What a visitor had been shown when they chose to watch a name. The page carries it in the form, since the box keeps
/// nothing of a search. Whatever was broadcast between the search and the tap is then still news.
/// </summary>
internal static class WatchForm
{
    public static string Field(Bookmark searched)
    {
        IEnumerable<string> others = (searched.Others ?? []).Select(place => $" {place.Recording} {place.Ms}");
        string deliveries = searched.Deliveries > 0 ? $" {searched.Deliveries}" : "";
        return $"{searched.Recording} {searched.Radio} {searched.RadioMs}{string.Concat(others)}{deliveries}";
    }

    /// <returns>Null when the form has no such field, as when a program posts it.</returns>
    public static Bookmark? Parse(string field)
    {
        if (field == "")
        {
            return null;
        }

        long[] numbers = [.. field.Split(' ').Select(text => long.TryParse(text, out long number) ? number : -1)];
        if (
            numbers is not [long recording, long radio, long radioMs, .. long[] rest]
            || numbers.Min() < 0
            || rest.Length > 2 * Bookmark.MaxOthers + 1
        )
        {
            throw new BadInputException("the form does not say what was searched");
        }

        // The other stations come in pairs, and an odd number after them counts the deliveries.
        (long[] pairs, long deliveries) = rest.Length % 2 == 0 ? (rest, 0) : (rest[..^1], rest[^1]);
        SearchedPlace[] others = [.. pairs.Chunk(2).Select(pair => new SearchedPlace(pair[0], pair[1]))];
        return new Bookmark(recording, radio, radioMs)
        {
            Others = others.Length == 0 ? null : others,
            Deliveries = deliveries,
        };
    }
}
