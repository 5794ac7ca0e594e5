using System.Net;
using Anpi.Audio;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Commands;

/// <summary>What <c>search --explain</c> adds to an answer. It is for people to read, and its wording may change.</summary>
internal static class Explanation
{
    private const int PixelsPerFrame = 5,
        Top = 110,
        Height = 200;

    public static IEnumerable<string> Lines(Question question, Answer answer)
    {
        if (question.Request is { } parse)
        {
            yield return $"Sounds      {Kana.Spell(PhoneSlot.BestPhones(parse.Slots))}";
            if (parse.Prosody is { } prosody)
            {
                yield return "Phrases     "
                    + string.Join(
                        ' ',
                        prosody.Phrases.Select(phrase =>
                            $"[{Sounds(parse, phrase)}{(prosody.Fillers.Contains(phrase) ? ": filler" : phrase == prosody.Important ? ": important" : "")}]"
                        )
                    );
            }

            yield return $"First pass  {string.Join(' ', parse.FirstPass.Select(word => word.Term.Written))}";
            yield return "Categories  "
                + string.Join(
                    ' ',
                    parse.Words.Select(
                        (word, at) =>
                            parse.CategoryOf(at) is not Category.Other and var category
                                ? $"[{word.Term.Written}: {category.ToString().ToLowerInvariant()} {parse.Probability(at, category):P0}]".Replace(
                                    " %",
                                    "%",
                                    StringComparison.Ordinal
                                )
                                : word.Term.Written
                    )
                );
        }

        yield return $"Searched    {question}{(question.Place is { } place ? $"; place {place.Kana}" : "")}{(question.When is { } when ? $"; time: {when.Name}" : "")}";
        if (question.Familiar is { } familiar)
        {
            yield return $"Spotted     watch {familiar.Watch.Id}, {familiar.Watch.Name}: {100 * familiar.Spot.Share:F0}% of its phones; {(answer.Through is null ? "not used" : "used")}";
        }

        if (answer.Listed is var (name, probability))
        {
            yield return $"Listed      {name}, with probability {probability:F2}";
        }

        foreach ((Hit hit, string label) in answer.Hits.Zip(["First hit", "Runner-up"]))
        {
            Match match = hit.Match;
            yield return $"{label}   {match.Matcher.Reading.Kana} against {Kana.Spell(PhoneSlot.BestPhones(match.Heard))}: {match.Score:F1} of {match.Matcher.BestScore:F1} nats, "
                + $"the worst stretch {match.Alignment.WorstRun():F1}; {match.InWords?.Score ?? 0:F1} in the word transcript"
                + (
                    NameEdges.IsPartOfLongerName(match) ? "; part of a longer name"
                    : NameEdges.TitleLikeness(match) > 0 ? "; a title follows"
                    : ""
                )
                + (hit.InPlace ? "; the place fits" : "")
                + (hit.InTime ? "; the time fits" : "")
                + $"; confidence {hit.Confidence:F2}";
        }
    }

    /// <summary>The pitch, its polyline, the tree above them and the phrases' sounds below, as SVG.</summary>
    public static string Drawing(ParsedRequest parse, Prosody prosody)
    {
        double[] hertz = prosody.Contour.Hertz;
        double most = Math.Max(100, 1.15 * hertz.DefaultIfEmpty().Max());
        static double X(double frame) => 50 + PixelsPerFrame * frame;
        double Y(double value) => Top + Height * (1 - value / most);
        static int Depth(PhraseTree tree) => tree.Left is null ? 0 : 1 + Math.Max(Depth(tree.Left), Depth(tree.Right!));
        (double X, double Y) Apex(PhraseTree tree) =>
            (
                X(tree.Left?.End ?? (tree.Start + tree.End) / 2.0),
                Top - 95.0 * Depth(tree) / Math.Max(1, Depth(prosody.Tree))
            );
        IEnumerable<string> Branches(PhraseTree tree) =>
            tree.Left is null
                ? []
                : new[] { tree.Left, tree.Right! }.SelectMany(child =>
                    Branches(child)
                        .Append(
                            $"""<path d="M{Apex(tree).X:F0} {Apex(tree).Y:F0}L{Apex(child).X:F0} {Apex(child).Y:F0}" stroke="{(tree.Rate < 0 ? "black" : "#bbbbbb")}"/>"""
                        )
                );
        return string.Join(
            '\n',
            [
                $"""<svg xmlns="http://www.w3.org/2000/svg" width="{X(hertz.Length) + 20}" height="{Top + Height + 50}" font-family="sans-serif" font-size="12"><rect width="100%" height="100%" fill="white"/>""",
                .. prosody.Phrases.Select(phrase =>
                    $"""<rect x="{X(phrase.Start)}" y="{Top}" width="{PixelsPerFrame * (phrase.End - phrase.Start)}" height="{Height}" stroke="#777777" fill="{(phrase == prosody.Important ? "#fff3c4" : prosody.Fillers.Contains(phrase) ? "#eeeeee" : "none")}"/>"""
                    + $"""<text x="{X((phrase.Start + phrase.End) / 2.0)}" y="{Top + Height + 36}" text-anchor="middle">{WebUtility.HtmlEncode(Sounds(parse, phrase))}</text>"""
                ),
                .. Enumerable
                    .Range(0, (int)(most / 100) + 1)
                    .Select(step =>
                        $"""<text x="45" y="{Y(100 * step):F0}" text-anchor="end">{100 * step} Hz</text>"""
                    ),
                .. Enumerable
                    .Range(0, (int)(hertz.Length * Pitch.FrameSeconds) + 1)
                    .Select(second =>
                        $"""<text x="{X(second / Pitch.FrameSeconds):F0}" y="{Top + Height + 15}" text-anchor="middle">{second} s</text>"""
                    ),
                .. hertz
                    .Index()
                    .Where(frame => frame.Item > 0)
                    .Select(frame =>
                        $"""<circle cx="{X(frame.Index)}" cy="{Y(frame.Item):F1}" r="2" fill="#0072b2"/>"""
                    ),
                $"""<polyline fill="none" stroke="#d55e00" points="{string.Join(' ', prosody.Contour.Corners.Select(frame => $"{X(frame)},{Y(hertz[frame]):F1}"))}"/>""",
                .. Branches(prosody.Tree),
                "</svg>\n",
            ]
        );
    }

    private static string Sounds(ParsedRequest parse, PhraseTree phrase) =>
        Kana.Spell(PhoneSlot.BestPhones(parse.Slots.Where(slot => phrase.Holds(slot.Frame))));
}
