using System.Text.RegularExpressions;

namespace Anpi.Manuscripts;

/// <summary>What stands between two words, weakest first.</summary>
internal enum Gap
{
    Space,
    Dot,
    Line,

    /// <summary>A number, a title or a mark. No name runs across it.</summary>
    Wall,
    Separator,
}

/// <summary>A word of a cell or a line. Numbers, marks, titles and remarks in brackets leave only a gap.</summary>
/// <param name="Ruby">Kana in brackets after it.</param>
internal sealed partial record Token(string Text, Gap Before, string Ruby = "")
{
    public static List<Token> In(string text)
    {
        List<Token> words = [];
        Gap gap = Gap.Line;
        bool lineHasWord = false;
        foreach (Match piece in Piece().Matches(Respelt(text)))
        {
            if (piece.Groups["word"].Success || piece.Groups["ditto"].Success)
            {
                string[] names = piece.Groups["ditto"].Success ? ["〃"] : WithoutTitles(piece.Value);
                foreach (string name in names)
                {
                    if (name != "")
                    {
                        words.Add(new Token(name, gap));
                        lineHasWord = true;
                    }

                    gap = names.Length > 1 || name == "" ? Gap.Wall : Gap.Space;
                }
            }
            else if (piece.Groups["bracket"] is { Success: true } bracket && lineHasWord)
            {
                string ruby = LeadingKana().Match(bracket.Value).Value.Replace('・', ' ').Trim();
                words[^1] = words[^1].Ruby == "" ? words[^1] with { Ruby = ruby } : words[^1];
            }
            else if (piece.Groups["bracket"] is { Success: true } opening)
            {
                words.AddRange(In(opening.Value));
                gap = Gap.Wall;
            }
            else
            {
                gap = (Gap)Math.Max((int)gap, (int)GapOf(piece.Value[0]));
                lineHasWord &= piece.Value != "\n";
            }
        }

        return words;
    }

    private static Gap GapOf(char mark) =>
        mark switch
        {
            '・' or '=' or '·' => Gap.Dot,
            '\n' or '\t' => Gap.Line,
            '、' or ',' or '/' or ';' or '▽' or '▼' or '◇' or '◆' or '&' or '|' => Gap.Separator,
            _ => Gap.Wall,
        };

    private static string[] WithoutTitles(string word)
    {
        // These also end names, so they are titles only after a whole one.
        bool mayBeTitled = word.Length > 2 && word[^1] is '氏' or '殿' or '君' or '?';
        if (mayBeTitled && (Vocabulary.IsGivenName(word[..^1]) || NameShape.Of([word[..^1]]).Likeness == Likeness.Full))
        {
            return [word[..^1], ""];
        }

        return word is "氏" or "殿" or "君" ? [""] : Title().Split(word);
    }

    /// <summary>Writes out iteration marks, as in いすゞ, and takes a dash after kana for ー.</summary>
    private static string Respelt(string text)
    {
        static string Repeated(Match match)
        {
            string kana = match.Value[..1];
            string plain = kana.Normalize(System.Text.NormalizationForm.FormD)[..1];
            return kana + (match.Value[1] is 'ゞ' or 'ヾ' ? (plain + "\u3099").Normalize() : plain);
        }

        return Iteration().Replace(Dash().Replace(text, "ー"), Repeated);
    }

    [GeneratedRegex(
        @"[(\[【〈《<〔](?<bracket>[^()\[\]【】〈〉《》<>〔〕\n]*)[)\]】〉》>〕]"
            + @"|(?<ditto>〃|′′|^[""”](?!.*[""”]))"
            + @"|[0-9]+(歳代?|才|[代名人年月日時分](?![一-龯]))?"
            + @"|(?<word>([\p{L}\p{M}\p{Co}〓?]|[\uD840-\uD888][\uDC00-\uDFFF]|(?<=\p{L})[■□'\-](?=\p{L}))+)"
            + @"|[^ ]",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Piece();

    [GeneratedRegex("^[ぁ-ヶー ・]+(?=$|[、,/0-9])")]
    private static partial Regex LeadingKana();

    [GeneratedRegex("(?:さん|さま|様|ちゃん|くん)(?![ぁ-ゖ式])")]
    private static partial Regex Title();

    [GeneratedRegex("[ぁ-ヶ][ゝゞヽヾ]")]
    private static partial Regex Iteration();

    [GeneratedRegex("(?<=[ぁ-ヶ])[-‐−―]")]
    private static partial Regex Dash();
}
