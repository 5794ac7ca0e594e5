using System.Net;
using System.Text;
using Anpi.Audio;
using Anpi.Search;

namespace Anpi.Commands;

/// <summary>
/// The SVG of <c>search --draw</c>: the pitch and its polyline, with the phrase tree above them and each phrase's
/// sounds below.
/// </summary>
internal sealed class ProsodyDrawing
{
    private const int PixelsPerFrame = 5;
    private const int PlotLeft = 50;
    private const int PlotTop = 110;
    private const int PlotHeight = 200;
    private const int PlotBottom = PlotTop + PlotHeight;
    private const int RightMargin = 20;
    private const int BottomMargin = 50;
    private const int HertzLabelX = PlotLeft - 5;
    private const int SecondLabelY = PlotBottom + 15;
    private const int PhraseLabelY = PlotBottom + 36;
    private const int HertzPerLabel = 100;
    private const double TreeHeight = 95;
    private const double PitchHeadroom = 1.15;

    private readonly StringBuilder _svg = new();
    private readonly ParsedRequest _request;
    private readonly Prosody _prosody;
    private readonly double[] _hertz;
    private readonly double _maxHertz;

    private ProsodyDrawing(ParsedRequest request, Prosody prosody)
    {
        _request = request;
        _prosody = prosody;
        _hertz = prosody.Contour.Hertz;
        _maxHertz = Math.Max(HertzPerLabel, PitchHeadroom * _hertz.DefaultIfEmpty().Max());
    }

    public static string Svg(ParsedRequest request, Prosody prosody) => new ProsodyDrawing(request, prosody).Draw();

    private static double X(double frame) => PlotLeft + PixelsPerFrame * frame;

    private static double MiddleFrame(PhraseTree phrase) => (phrase.Start + phrase.End) / 2.0;

    private static int Depth(PhraseTree tree) =>
        tree.Left is null ? 0 : 1 + Math.Max(Depth(tree.Left), Depth(tree.Right!));

    private double Y(double hertz) => PlotTop + PlotHeight * (1 - hertz / _maxHertz);

    private string Draw()
    {
        DrawBackground();
        DrawPhrases();
        DrawAxes();
        DrawPitch();
        DrawBranches(_prosody.Tree);
        Line("</svg>");
        return _svg.ToString();
    }

    private void DrawBackground()
    {
        string size = $"width=\"{X(_hertz.Length) + RightMargin}\" height=\"{PlotBottom + BottomMargin}\"";
        string root = $"""<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">""";
        Line(root + """<rect width="100%" height="100%" fill="white"/>""");
    }

    private void DrawPhrases()
    {
        foreach (PhraseTree phrase in _prosody.Phrases)
        {
            double x = X(phrase.Start);
            int width = PixelsPerFrame * (phrase.End - phrase.Start);
            string fill = FillOf(phrase);
            string box =
                $"""<rect x="{x}" y="{PlotTop}" width="{width}" height="{PlotHeight}" stroke="#777777" fill="{fill}"/>""";

            string sounds = WebUtility.HtmlEncode(Explanation.SoundsOf(_request, phrase));
            string label =
                $"""<text x="{X(MiddleFrame(phrase))}" y="{PhraseLabelY}" text-anchor="middle">{sounds}</text>""";
            Line(box + label);
        }
    }

    private string FillOf(PhraseTree phrase)
    {
        if (phrase == _prosody.Important)
        {
            return "#fff3c4";
        }

        return _prosody.Fillers.Contains(phrase) ? "#eeeeee" : "none";
    }

    private void DrawAxes()
    {
        for (int hertz = 0; hertz <= _maxHertz; hertz += HertzPerLabel)
        {
            Line($"""<text x="{HertzLabelX}" y="{Y(hertz):F0}" text-anchor="end">{hertz} Hz</text>""");
        }

        int lastSecond = (int)(_hertz.Length * Pitch.FrameSeconds);
        for (int second = 0; second <= lastSecond; second++)
        {
            double x = X(second / Pitch.FrameSeconds);
            Line($"""<text x="{x:F0}" y="{SecondLabelY}" text-anchor="middle">{second} s</text>""");
        }
    }

    private void DrawPitch()
    {
        foreach ((int frame, double hertz) in _hertz.Index())
        {
            if (hertz > 0)
            {
                Line($"""<circle cx="{X(frame)}" cy="{Y(hertz):F1}" r="2" fill="#0072b2"/>""");
            }
        }

        IEnumerable<string> corners = _prosody.Contour.Corners.Select(frame => $"{X(frame)},{Y(_hertz[frame]):F1}");
        Line($"""<polyline fill="none" stroke="#d55e00" points="{string.Join(' ', corners)}"/>""");
    }

    private void DrawBranches(PhraseTree tree)
    {
        if (tree.Left is null)
        {
            return;
        }

        string stroke = tree.Rate < 0 ? "black" : "#bbbbbb";
        PhraseTree[] children = [tree.Left, tree.Right!];
        foreach (PhraseTree child in children)
        {
            DrawBranches(child);
            Line($"""<path d="M{Apex(tree)}L{Apex(child)}" stroke="{stroke}"/>""");
        }
    }

    /// <summary>A node stands above the boundary between its children, and a leaf above the middle of its phrase.</summary>
    private string Apex(PhraseTree tree)
    {
        double x = X(tree.Left?.End ?? MiddleFrame(tree));
        double y = PlotTop - TreeHeight * Depth(tree) / Math.Max(1, Depth(_prosody.Tree));
        return $"{x:F0} {y:F0}";
    }

    private void Line(string markup) => _svg.Append(markup).Append('\n');
}
