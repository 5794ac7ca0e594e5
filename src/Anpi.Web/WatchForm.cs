using Anpi.Files;
using Anpi.Search;

namespace Anpi.Web;

/// <summary>
/// What a visitor had been shown when they chose to watch a name. The page carries it in the form, since the box keeps
/// nothing of a search. Whatever was broadcast between the search and the tap is then still news.
/// </summary>
internal static class WatchForm
{
    public static string Field(Bookmark searched) => $"{searched.Recording} {searched.Radio} {searched.RadioMs}";

    /// <returns>Null when the form has no such field, as when a program posts it.</returns>
    public static Bookmark? Parse(string field)
    {
        if (field == "")
        {
            return null;
        }

        long[] numbers = [.. field.Split(' ').Select(text => long.TryParse(text, out long number) ? number : -1)];
        return numbers is [>= 0 and var recording, >= 0 and var radio, >= 0 and var radioMs]
            ? new Bookmark(recording, radio, radioMs)
            : throw new BadInputException("the form does not say what was searched");
    }
}
