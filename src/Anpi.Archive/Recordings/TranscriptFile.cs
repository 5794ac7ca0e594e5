using System.Globalization;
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
        if (fields.Length is not (3 or 4) || fields[0].Length == 0)
        {
            throw new BadInputException(
                $"expected source, start, end and phones separated by tabs, but found {fields.Length} column(s){(fields[0].Length == 0 ? " and no source" : "")}"
            );
        }

        (long start, long end) = (Milliseconds(fields[1], "start"), Milliseconds(fields[2], "end"));
        return end >= start
            ? new ImportedLine(fields[0], start, end, Phones.Parse(fields.ElementAtOrDefault(3)))
            : throw new BadInputException($"the end, {fields[2]}, is before the start, {fields[1]}");
    }

    private static long Milliseconds(string text, string column) =>
        double.TryParse(
            text.Normalize(System.Text.NormalizationForm.FormKC),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double seconds
        ) && seconds is >= 0 and < MaxSeconds
            ? (long)Math.Round(seconds * 1000)
            : throw new BadInputException($"the {column}, '{text}', is not a number of seconds such as 12.5");
}
