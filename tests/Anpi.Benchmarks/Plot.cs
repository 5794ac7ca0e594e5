namespace Anpi.Benchmarks;

/// <summary>A line chart as SVG, with both axes from zero.</summary>
internal static class Plot
{
    private const int Left = 55;
    private const int Top = 15;
    private const int Side = 300;
    private static readonly string[] Colours = ["#777777", "#0072b2", "#d55e00", "#009e73"];

    public static void Write(
        string path,
        string across,
        string up,
        double right,
        double top,
        (string Name, (double X, double Y)[] Points)[] lines
    )
    {
        double X(double value) => Left + Side * value / right;
        double Y(double value) => Top + Side * (1 - value / top);
        File.WriteAllLines(
            path,
            [
                """<svg xmlns="http://www.w3.org/2000/svg" width="540" height="360" font-family="sans-serif" font-size="12"><rect width="540" height="360" fill="white"/>""",
                .. Enumerable
                    .Range(0, 6)
                    .Select(n =>
                        $"""<path d="M{X(right * n / 5)} {Top}v{Side}M{Left} {Y(top * n / 5)}h{Side}" stroke="#dddddd"/>"""
                        + $"""<text x="{X(right * n / 5)}" y="{Top + Side + 15}" text-anchor="middle">{right * n / 5}</text><text x="{Left - 5}" y="{Y(top * n / 5) + 4}" text-anchor="end">{top * n / 5}</text>"""
                    ),
                $"""<text x="{Left + Side / 2}" y="{Top + Side + 35}" text-anchor="middle">{across}</text><text transform="translate(16 {Top + Side / 2}) rotate(-90)" text-anchor="middle">{up}</text>""",
                .. lines.Select(
                    (line, n) =>
                        $"""<polyline fill="none" stroke-width="2" stroke="{Colours[n]}" points="{string.Join(' ', line.Points.Where(p => p.X <= right).Select(p => $"{X(p.X):F1},{Y(p.Y):F1}"))}"/>"""
                        + $"""<text x="{Left + Side + 12}" y="{Top + 15 + 20 * n}" fill="{Colours[n]}">{line.Name}</text>"""
                ),
                "</svg>",
            ]
        );
    }
}
