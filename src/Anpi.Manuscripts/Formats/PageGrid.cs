namespace Anpi.Manuscripts;

/// <summary>
/// Rebuilds rows and columns from where a page's letters stand. Columns lie between the ruled lines, or else between
/// the strips of white that run down through the rows. Distances are in points, and y grows downwards.
/// </summary>
internal sealed class PageGrid(PageGrid.Glyph[] glyphs, PageGrid.Rule[] rules)
{
    // These are in ems. One full-width space parts a surname from a given name, and must not part cells.
    private const double SameLine = 0.4;
    private const double SameSpot = 0.1;
    private const double WordGap = 0.2;
    private const double CellGap = 1.5;

    private const int ShortestWrappedLine = 25;

    private readonly double _em = EmOf(glyphs);

    public List<string[]> Rows()
    {
        List<Glyph>[] lines = [.. Lines().Select(line => Runs(line, WordGap))];
        List<Glyph> columns = ColumnsByWhite(lines);
        bool isRuled = 2 * lines.Count(line => RulesAcross(line).Length > 2) > lines.Length;
        double[] edges = [.. rules.Select(rule => Math.Round(rule.X / _em)).Distinct().Order()];
        List<string[]> rows = [];
        foreach (List<Glyph> line in lines)
        {
            Rule[] across = RulesAcross(line);
            int ByRules(Glyph word) =>
                across
                    .Where(rule => rule.X <= word.Left + WordGap * _em)
                    .Select(rule => 1 + Array.IndexOf(edges, Math.Round(rule.X / _em)))
                    .DefaultIfEmpty()
                    .Max();
            int ByWhite(Glyph word) =>
                columns.Count == 0 ? 0 : columns.Index().MinBy(column => Distance(column.Item, word)).Index;

            ILookup<int, Glyph> cells = isRuled
                ? Runs(line, CellGap, across).ToLookup(ByRules)
                : line.ToLookup(ByWhite);
            IEnumerable<int> places = Enumerable.Range(0, cells.Max(cell => cell.Key) + 1);
            AddUnwrapped(rows, [.. places.Select(at => string.Join(' ', cells[at].Select(word => word.Text)))]);
        }

        return rows;
    }

    private static double EmOf(Glyph[] glyphs)
    {
        Glyph[] wide = [.. glyphs.Where(glyph => !char.IsAscii(glyph.Text[0]))];
        double[] widths = [.. (wide.Length > 0 ? wide : glyphs).Select(glyph => glyph.Right - glyph.Left).Order()];
        return Math.Max(1, widths[widths.Length / 2]);
    }

    private static double Distance(Glyph a, Glyph b) => Math.Max(0, Math.Max(a.Left - b.Right, b.Left - a.Right));

    /// <summary>A paragraph breaks anywhere, even within a name, so its lines are joined again.</summary>
    private static void AddUnwrapped(List<string[]> rows, string[] row)
    {
        bool continues =
            row.Length == 1
            && rows is [.., [{ Length: >= ShortestWrappedLine } last]]
            && last.AsSpan().ContainsAny("、。を")
            && last[^1] != '。';
        if (continues)
        {
            rows[^1][0] += row[0];
        }
        else
        {
            rows.Add(row);
        }
    }

    private Rule[] RulesAcross(List<Glyph> line)
    {
        double middle = line[0].Y - _em / 3;
        return Array.FindAll(rules, rule => rule.Top <= middle && middle <= rule.Bottom);
    }

    private List<List<Glyph>> Lines()
    {
        List<List<Glyph>> lines = [];
        foreach (Glyph glyph in glyphs.OrderBy(glyph => glyph.Y))
        {
            if (lines.Count == 0 || glyph.Y - lines[^1][0].Y > SameLine * _em)
            {
                lines.Add([]);
            }

            // Bold type is often the same letter printed twice.
            if (
                !lines[^1]
                    .Exists(other => other.Text == glyph.Text && Math.Abs(other.Left - glyph.Left) < SameSpot * _em)
            )
            {
                lines[^1].Add(glyph);
            }
        }

        return lines;
    }

    /// <summary>Joins neighbours that are closer than the gap, unless a rule parts them.</summary>
    private List<Glyph> Runs(IEnumerable<Glyph> pieces, double gapEms, Rule[]? across = null)
    {
        Glyph[] ordered = [.. pieces.OrderBy(piece => piece.Left)];
        across ??= gapEms > 0 ? RulesAcross([ordered[0]]) : [];
        List<Glyph> runs = [];
        foreach (Glyph piece in ordered)
        {
            Glyph? last = runs.LastOrDefault();
            double gap = last is null ? double.MaxValue : piece.Left - last.Right;
            bool IsBetween(Rule rule) => Math.Abs(rule.X - (piece.Left - gap / 2)) <= Math.Abs(gap) / 2;
            if (last is null || gap > gapEms * _em || Array.Exists(across, IsBetween))
            {
                runs.Add(piece);
                continue;
            }

            string space = gap > WordGap * _em ? " " : "";
            runs[^1] = last with { Text = last.Text + space + piece.Text, Right = Math.Max(last.Right, piece.Right) };
        }

        return runs;
    }

    /// <summary>Only the fuller lines count, because a title runs across the columns.</summary>
    private List<Glyph> ColumnsByWhite(List<Glyph>[] lines)
    {
        List<Glyph>[] split = [.. lines.Select(line => Runs(line, CellGap)).Where(cells => cells.Count > 1)];
        if (split.Length < 2)
        {
            return [];
        }

        int usual = split.Select(cells => cells.Count).Order().ElementAt(split.Length / 2);
        return Runs(split.Where(cells => cells.Count >= usual).SelectMany(cells => cells), gapEms: 0);
    }

    /// <summary>A letter, or several that have been joined.</summary>
    internal sealed record Glyph(string Text, double Left, double Right, double Y);

    /// <summary>A vertical ruled line.</summary>
    internal readonly record struct Rule(double X, double Top, double Bottom);
}
