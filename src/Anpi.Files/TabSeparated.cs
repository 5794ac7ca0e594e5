namespace Anpi.Files;

/// <summary>Rows of a tab-separated file as editors and spreadsheets save it.</summary>
public static class TabSeparated
{
    /// <summary>
    /// Trimmed and unquoted fields. Blank lines, <c>#</c> comments, empty last columns and a first row that
    /// is a header are left out. <paramref name="header"/> is the name of column one, then the names of column two.
    /// </summary>
    public static IEnumerable<(int Line, string[] Fields)> Rows(string path, params string[] header)
    {
        bool first = true;
        foreach ((int number, string text) in TextFile.Lines(path))
        {
            string[] fields = [.. text.Split('\t').Select(Unquoted)];
            fields = fields[..(Array.FindLastIndex(fields, field => field.Length > 0) + 1)];
            if (fields.Length == 0 || (fields.Length == 1 && fields[0].StartsWith('#')))
            {
                continue;
            }

            bool isHeader =
                first
                && fields.Length > 1
                && fields[0].Equals(header[0], StringComparison.OrdinalIgnoreCase)
                && header.Skip(1).Contains(fields[1], StringComparer.OrdinalIgnoreCase);
            first = false;
            if (!isHeader)
            {
                yield return (number, fields);
            }
        }
    }

    private static string Unquoted(string field) =>
        field.Trim() is ['"', .. var inner, '"']
            ? inner.Replace("\"\"", "\"", StringComparison.Ordinal).Trim()
            : field.Trim();
}
