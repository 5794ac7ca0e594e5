using Anpi.Files;
using UglyToad.PdfPig;
using UglyToad.PdfPig.Content;
using UglyToad.PdfPig.Core;

namespace Anpi.Manuscripts;

/// <summary>A PDF's text layer, a sheet a page.</summary>
internal static class PdfFormat
{
    // Some fonts map these kanji to the radicals that look the same, and NFKC does not map them back.
    private const string Radicals = "⻄⻑⻘⻫⻯⻲⻤⻩⻨⺠";
    private const string Kanji = "西長青斉竜亀鬼黄麦民";

    public static List<Sheet> Read(byte[] file)
    {
        using var document = PdfDocument.Open(file, new ParsingOptions { SkipMissingFonts = true });
        List<Sheet> sheets = [.. document.GetPages().Select(SheetOf)];
        if (sheets.TrueForAll(sheet => sheet.Rows.Count == 0))
        {
            throw new BadInputException($"this PDF is a scan, with no text in it; {FileFormats.WayOutOfPicture}");
        }

        return sheets;
    }

    private static Sheet SheetOf(Page page)
    {
        Letter[] letters = [.. page.Letters.Where(letter => !string.IsNullOrWhiteSpace(letter.Value))];
        var sheet = new Sheet(page: page.Number) { IsScan = letters.Length == 0 && page.NumberOfImages > 0 };
        if (letters.Length == 0)
        {
            return sheet;
        }

        // A wide table is often printed sideways, so the page is turned until most of its text runs to the right.
        (int cosine, int sine) = letters.CountBy(Direction).MaxBy(direction => direction.Value).Key;
        double X(PdfPoint point) => point.X * cosine + point.Y * sine;
        double Y(PdfPoint point) => point.X * sine - point.Y * cosine;

        IEnumerable<PageGrid.Glyph> glyphs = letters.Select(letter => new PageGrid.Glyph(
            string.Concat(letter.Value.Select(AsKanji)),
            X(letter.StartBaseLine),
            X(letter.EndBaseLine),
            Y(letter.StartBaseLine)
        ));
        IEnumerable<PageGrid.Rule> rules =
            from path in page.Paths
            where !path.IsClipping
            from subpath in path
            from line in subpath.Commands.OfType<PdfSubpath.Line>()
            where Math.Abs(X(line.From) - X(line.To)) < 1
            select new PageGrid.Rule(
                X(line.From),
                Math.Min(Y(line.From), Y(line.To)),
                Math.Max(Y(line.From), Y(line.To))
            );
        foreach ((int at, string[] cells) in new PageGrid([.. glyphs], [.. rules]).Rows().Index())
        {
            sheet.Add(at + 1, cells.Select(cell => Cell.Of(cell)));
        }

        return sheet;
    }

    private static (int Cosine, int Sine) Direction(Letter letter) =>
        letter.TextOrientation switch
        {
            TextOrientation.Rotate90 => (0, -1),
            TextOrientation.Rotate180 => (-1, 0),
            TextOrientation.Rotate270 => (0, 1),
            _ => (1, 0),
        };

    private static char AsKanji(char letter) => Radicals.Contains(letter) ? Kanji[Radicals.IndexOf(letter)] : letter;
}
