using Anpi.Files;
using Microsoft.VisualBasic.FileIO;

namespace Anpi.Manuscripts;

/// <summary>CSV and its kin, and plain text.</summary>
internal static class DelimitedFormat
{
    private const int SampledLines = 200;

    private static readonly char[] Delimiters = ['\t', ',', ';', '|'];

    // These also stand between the names in one cell, so they delimit only when nearly every line has them.
    private static readonly char[] WideDelimiters = ['，', '、', '；'];

    public static Sheet Table(string text)
    {
        string[] lines = text.Split('\n');
        return Split(text, lines.Length, DelimiterOf(lines) ?? ',');
    }

    public static Sheet Text(string text)
    {
        string[] lines = text.Split('\n');
        var sheet = new Sheet { IsText = true };
        foreach ((int at, string line) in lines.Index())
        {
            sheet.Add(at + 1, [Cell.Of(line)]);
        }

        try
        {
            sheet.AsTable = DelimiterOf(lines) is { } delimiter ? Split(text, lines.Length, delimiter) : null;
        }
        catch (BadInputException)
        {
            // Prose need not pair its quotation marks. It is read as the text that it is.
        }

        return sheet;
    }

    private static char? DelimiterOf(string[] lines)
    {
        string[] sample = [.. lines.Where(line => !string.IsNullOrWhiteSpace(line)).Take(SampledLines)];
        int LinesWith(char delimiter) => sample.Count(line => line.Contains(delimiter));
        char usual = Delimiters.MaxBy(LinesWith);
        char wide = WideDelimiters.MaxBy(LinesWith);
        if (LinesWith(wide) > LinesWith(usual) && LinesWith(wide) >= 0.75 * sample.Length)
        {
            return wide;
        }

        return LinesWith(usual) > 0 ? usual : null;
    }

    private static Sheet Split(string text, int lineCount, char delimiter)
    {
        var sheet = new Sheet();
        using var parser = new TextFieldParser(new StringReader(text))
        {
            Delimiters = [$"{delimiter}"],
            TrimWhiteSpace = false,
        };
        int lastLine = text.EndsWith('\n') ? lineCount - 1 : lineCount;
        try
        {
            while (parser.ReadFields() is { } fields)
            {
                // The parser gives the next line's number, or -1 at the end.
                int number = parser.LineNumber < 0 ? lastLine : (int)parser.LineNumber - 1;
                sheet.Add(number, fields.Select(field => Cell.Of(field)));
            }
        }
        catch (MalformedLineException error)
        {
            throw new BadInputException($"line {error.LineNumber} has a quotation mark that is not closed", error);
        }

        return sheet;
    }
}
