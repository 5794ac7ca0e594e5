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
        bool isFirstRow = true;
        foreach ((int number, string text) in TextFile.Lines(path))
        {
            string[] fields = Fields(text);
            bool isComment = fields.Length == 1 && fields[0].StartsWith('#');
            if (fields.Length == 0 || isComment)
            {
                continue;
            }

            bool isHeader = isFirstRow && IsHeader(fields, header);
            isFirstRow = false;
            if (!isHeader)
            {
                yield return (number, fields);
            }
        }
    }

    private static string[] Fields(string line)
    {
        string[] fields = [.. line.Split('\t').Select(Unquoted)];
        int lastFilled = Array.FindLastIndex(fields, field => field.Length > 0);
        return fields[..(lastFilled + 1)];
    }

    private static bool IsHeader(string[] fields, string[] header) =>
        fields.Length > 1
        && fields[0].Equals(header[0], StringComparison.OrdinalIgnoreCase)
        && header.Skip(1).Contains(fields[1], StringComparer.OrdinalIgnoreCase);

    private static string Unquoted(string field)
    {
        string trimmed = field.Trim();
        if (trimmed is ['"', .. var inner, '"'])
        {
            return inner.Replace("\"\"", "\"", StringComparison.Ordinal).Trim();
        }

        return trimmed;
    }
}
