using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Anpi.Manuscripts;

/// <summary>Reads XML by local names, since each format has several namespaces for the same thing.</summary>
internal static class XmlParts
{
    public static XmlReader Open(ZipArchiveEntry entry) =>
        XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });

    /// <summary>The outermost elements of those names, one at a time, so that a long file is never in memory whole.</summary>
    public static IEnumerable<XElement> Stream(ZipArchiveEntry entry, params string[] names)
    {
        using XmlReader reader = Open(entry);
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && names.Contains(reader.LocalName))
            {
                yield return (XElement)XNode.ReadFrom(reader);
            }
            else
            {
                reader.Read();
            }
        }
    }

    public static IEnumerable<XElement> Children(this XElement element, string name) =>
        element.Elements().Where(child => child.Name.LocalName == name);

    public static IEnumerable<XElement> Within(this XElement element, string name) =>
        element.Descendants().Where(child => child.Name.LocalName == name);

    public static string? Setting(this XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    public static int Number(this XElement element, string name, int otherwise) =>
        int.TryParse(element.Setting(name), out int number) && number >= 0 ? number : otherwise;
}
