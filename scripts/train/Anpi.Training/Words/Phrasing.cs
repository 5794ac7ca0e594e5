using System.Text.RegularExpressions;
using Anpi.Phonetics;
using Anpi.Phonetics.Native;
using Anpi.Recognition;

namespace Anpi.Training;

/// <summary>A made-up sentence.</summary>
/// <param name="Text">For a synthesiser to read.</param>
/// <param name="Words">Null stands for a full stop.</param>
internal sealed record MadeUpText(string Text, (Term? Term, Category Category)[] Words);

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

    public MadeUpText Next(string rule = "start")
    {
        // MeCab reads the plain text, with stand-ins for the names. The categories and the drawn names go by its letters.
        string text = Expand("$" + rule);
        string plain = "";
        string spoken = "";
        Category category = Category.Other;
        List<Category> categories = [];
        Dictionary<int, Term> drawn = [];
        foreach (string piece in Mark().Split(text))
        {
            if (piece is "]" or ['[', ..])
            {
                category = CategoryAfter(piece);
                continue;
            }

            if (Classes.TryGetValue(piece, out (string StandIn, Func<Random, Term> Draw) wordClass))
            {
                Term name = wordClass.Draw(_random);
                drawn[plain.Length] = name;
                spoken += name.Kana;
                plain += wordClass.StandIn;
            }
            else
            {
                spoken += piece;
                plain += piece;
            }

            categories.AddRange(Enumerable.Repeat(category, plain.Length - categories.Count));
        }

        return new MadeUpText(spoken, WordsOf(plain, categories, drawn));
    }

    /// <summary>A text with a mark in the place of each person's name, and in kana the places that were drawn.</summary>
    public string NextWithNamesAs(char mark)
    {
        string text = Person().Replace(Expand("$start"), mark.ToString());
        return Mark().Replace(text, piece => piece.Value == "<地>" ? Classes["<地>"].Draw(_random).Kana : "");
    }

    private static Category CategoryAfter(string mark) =>
        mark switch
        {
            "[人:" => Category.Person,
            "[所:" => Category.Place,
            "[時:" => Category.Time,
            _ => Category.Other,
        };

    private static (Term?, Category)[] WordsOf(string plain, List<Category> categories, Dictionary<int, Term> drawn)
    {
        List<(Term?, Category)> words = [];
        int at = 0;
        foreach ((string written, string[] features) in MeCab.Parse(plain))
        {
            Term term = drawn.GetValueOrDefault(at) ?? Term.Of(written, features);
            if (written == "。")
            {
                words.Add((null, Category.Other));
            }
            else if (term.Kana != "")
            {
                words.Add((term, categories[at]));
            }

            at += written.Length;
        }

        return [.. words];
    }

    /// <summary>Replaces rules and choices until none is left.</summary>
    private string Expand(string text)
    {
        while (true)
        {
            string expanded = Choice().Replace(text, match => Pick(ChoicesOf(match)));
            if (expanded == text)
            {
                return text;
            }

            text = expanded;
        }
    }

    private string[] ChoicesOf(Match match) =>
        match.Value[0] == '$' ? _rules[match.Value[1..]] : match.Groups[1].Value.Split('|');

    private string Pick(string[] choices) => choices[_random.Next(choices.Length)];

    [GeneratedRegex(@"^([a-z]+) =(.*(?:\n  .*)*)", RegexOptions.Multiline)]
    private static partial Regex Rule();

    [GeneratedRegex(@"\|(?![^{]*\})")]
    private static partial Regex TopLevelBar();

    [GeneratedRegex(@"\{([^{}]*)\}|\$[a-z]+")]
    private static partial Regex Choice();

    [GeneratedRegex(@"(\[.:|\]|<.>)")]
    private static partial Regex Mark();

    [GeneratedRegex("<姓>(、?<名>)?|<名>")]
    private static partial Regex Person();
}
