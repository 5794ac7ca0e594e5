using System.Globalization;
using System.Text;
using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>The file that <c>anpi import</c> takes: <c>source, start, end, phones</c>, separated by tabs.</summary>
internal static class TranscriptFile
{
    private const double MaxSeconds = 1e10;

    public static IEnumerable<ImportedLine> Read(string path)
    {
        foreach ((int number, string[] fields) in TabSeparated.Rows(path, "source", "start"))
        {
            ImportedLine line;
            try
            {
                line = Parse(fields);
            }
            catch (BadInputException error)
            {
                throw new BadInputException($"{path}, line {number}: {error.Message}", error);
            }

            yield return line;
        }
    }

    private static ImportedLine Parse(string[] fields)
    {
        bool hasSource = fields[0].Length > 0;
        if (fields.Length is not (3 or 4) || !hasSource)
        {
            string found = $"{fields.Length} column(s){(hasSource ? "" : " and no source")}";
            throw new BadInputException($"expected source, start, end and phones separated by tabs, but found {found}");
        }

        long startMs = Milliseconds(fields[1], "start");
        long endMs = Milliseconds(fields[2], "end");
        if (endMs < startMs)
        {
            throw new BadInputException($"the end, {fields[2]}, is before the start, {fields[1]}");
        }

        return new ImportedLine(fields[0], startMs, endMs, Phones.Parse(fields.ElementAtOrDefault(3)));
    }

    private static long Milliseconds(string text, string column)
    {
        string halfWidth = text.Replace('\uFFFE', '?').Normalize(NormalizationForm.FormKC);
        bool isNumber = double.TryParse(
            halfWidth,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double seconds
        );
        if (!isNumber || seconds is not (>= 0 and < MaxSeconds))
        {
            throw new BadInputException($"the {column}, '{text}', is not a number of seconds such as 12.5");
        }

        return (long)Math.Round(seconds * 1000);
    }
}
