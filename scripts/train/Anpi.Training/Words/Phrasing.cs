using System.Text.RegularExpressions;
using Anpi.Phonetics;
using Anpi.Phonetics.Native;
using Anpi.Recognition;

namespace Anpi.Training;

/// <summary>A made-up sentence.</summary>
/// <param name="Text">For a synthesiser to read.</param>
/// <param name="Words">Null stands for a full stop.</param>
internal sealed record Phrase(string Text, (Term? Term, Category Category)[] Words);

/// <summary>Makes sentences by the rules of a file in <c>scripts/language</c>, whose first lines explain them.</summary>
internal sealed partial class Phrasing(string path, int seed)
{
    // Stand-ins that MeCab is sure to take as one word of the right class.
    private static readonly Dictionary<string, (string StandIn, Func<Random, Term> Draw)> Classes = new()
    {
        ["<姓>"] = ("佐々木", NaistJdic.Drawing(Term.Surname)),
        ["<名>"] = ("花子", NaistJdic.Drawing(Term.GivenName)),
        ["<地>"] = ("札幌", NaistJdic.Drawing(Term.Place)),
    };

    private readonly Random _random = new(seed);
    private readonly Dictionary<string, string[]> _rules = Rule()
        .Matches(File.ReadAllText(path))
        .ToDictionary(
            rule => rule.Groups[1].Value,
            rule => TopLevelBar().Split(rule.Groups[2].Value).Select(choice => choice.Trim()).ToArray()
        );

    public Phrase Next(string rule = "start")
    {
        string text = "$" + rule;
        for (string? last = null; text != last; )
        {
            (last, text) = (
                text,
                Choice()
                    .Replace(text, match =>
                        match.Value[0] == '$' ? Pick(_rules[match.Value[1..]]) : Pick(match.Groups[1].Value.Split('|'))
                    )
            );
        }

        (string plain, string spoken, Category category) = ("", "", Category.Other);
        List<Category> categories = [];
        Dictionary<int, Term> drawn = [];
        foreach (string piece in Mark().Split(text))
        {
            if (piece is "]" or ['[', ..])
            {
                category = piece switch
                {
                    "[人:" => Category.Person,
                    "[所:" => Category.Place,
                    "[時:" => Category.Time,
                    _ => Category.Other,
                };
                continue;
            }

            bool isClass = Classes.TryGetValue(piece, out (string StandIn, Func<Random, Term> Draw) slot);
            spoken += isClass ? (drawn[plain.Length] = slot.Draw(_random)).Kana : piece;
            plain += isClass ? slot.StandIn : piece;
            categories.AddRange(Enumerable.Repeat(category, plain.Length - categories.Count));
        }

        List<(Term?, Category)> words = [];
        int at = 0;
        foreach ((string written, string[] features) in MeCab.Parse(plain))
        {
            Term term = drawn.GetValueOrDefault(at) ?? Term.Of(written, features);
            words.AddRange(
                written == "。" ? [(null, Category.Other)]
                : term.Kana == "" ? []
                : [(term, categories[at])]
            );
            at += written.Length;
        }

        return new Phrase(spoken, [.. words]);
    }

    private string Pick(string[] choices) => choices[_random.Next(choices.Length)];

    [GeneratedRegex(@"^([a-z]+) =(.*(?:\n  .*)*)", RegexOptions.Multiline)]
    private static partial Regex Rule();

    [GeneratedRegex(@"\|(?![^{]*\})")]
    private static partial Regex TopLevelBar();

    [GeneratedRegex(@"\{([^{}]*)\}|\$[a-z]+")]
    private static partial Regex Choice();

    [GeneratedRegex(@"(\[.:|\]|<.>)")]
    private static partial Regex Mark();
}
