using System.Xml.Linq;
using Anpi.Files;

namespace Anpi.Manuscripts;

/// <summary>The People Finder Interchange Format, as the table that Person Finder's CSV would be.</summary>
internal static class PfifFormat
{
    private static readonly string[] Fields =
    [
        "full_name",
        "family_name",
        "given_name",
        "last_name",
        "first_name",
        "alternate_names",
        "home_city",
        "home_neighborhood",
    ];

    public static List<Sheet> Read(string text)
    {
        var sheet = new Sheet();
        sheet.Add(0, Fields.Select(field => Cell.Of(field)));
        foreach ((int at, XElement person) in XElement.Parse(text.TrimStart()).Within("person").Index())
        {
            sheet.Add(at + 1, Fields.Select(field => Cell.Of(person.Children(field).FirstOrDefault()?.Value ?? "")));
        }

        if (sheet.Rows.Count == 1)
        {
            throw new BadInputException("this XML holds no PFIF person record; save the list as .xlsx or CSV");
        }

        return [sheet];
    }
}
