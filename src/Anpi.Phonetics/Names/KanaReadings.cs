using System.Text.RegularExpressions;

namespace Anpi.Phonetics;

/// <summary>A name in kana is read as it is written. Another reading is added only where that is no name, and the other is one.</summary>
internal static partial class KanaReadings
{
    // The other reading must be this many times as common.
    private const double LeastOdds = 50;

    // The name model knows old spellings such as リヨウコ too. Before ウ or ン the small letter need only be likelier.
    private const double LeastOddsInLongSyllable = 1;

    // Foreign names come in either order, so only a name as common as this is turned round.
    private const double LeastTurnedShare = 1e-8;

    private const string SmallLetters = "ァィゥェォャュョッ";
    private const int MaxSmallLetters = 6;
    private const int ShortestHalf = 2;

    /// <param name="words">In katakana.</param>
    public static IEnumerable<string> Of(string[] words, NameKnowledge knowledge)
    {
        string typed = string.Concat(words);
        string meant = WithSmallLetters(typed, knowledge);
        IEnumerable<int> cuts =
            words.Length == 2
                ? [words[0].Length]
                : Enumerable.Range(ShortestHalf, Math.Max(0, typed.Length - 2 * ShortestHalf + 1));
        return new[] { typed, meant, SurnameFirst(meant, cuts, knowledge) }.Distinct();
    }

    /// <summary>Old records and bank forms have no small kana, and write リョウコ as リヨウコ.</summary>
    public static string WithSmallLetters(string katakana, NameKnowledge knowledge)
    {
        MatchCollection places = MayBeSmall().Matches(katakana);
        if (places.Count == 0 || katakana.Any(SmallLetters.Contains))
        {
            return katakana;
        }

        List<string> ways = [katakana];
        foreach (Match place in places.Take(MaxSmallLetters))
        {
            ways = [.. ways, .. ways.Select(way => Shrunk(way, place.Index))];
        }

        string best = ways.MaxBy(way => knowledge.Of(way).AsAnyName)!;
        Commonness common = knowledge.Of(best);
        bool isName = common.IsFullName || common.AsHalf >= Commonness.LeastKnown;
        double leastOdds = LongSyllable().IsMatch(best) ? LeastOddsInLongSyllable : LeastOdds;
        return isName && common.AsAnyName > leastOdds * knowledge.Of(katakana).AsAnyName ? best : katakana;
    }

    /// <summary>In Unicode each small kana comes just before its large one.</summary>
    private static string Shrunk(string katakana, int at) =>
        katakana[..at] + (char)(katakana[at] - 1) + katakana[(at + 1)..];

    private static string SurnameFirst(string katakana, IEnumerable<int> cuts, NameKnowledge knowledge)
    {
        string best = katakana;
        double toBeat = Math.Max(LeastTurnedShare, LeastOdds * knowledge.Of(katakana).AsAnyName);
        foreach (int cut in cuts)
        {
            double givenName = knowledge.Of(katakana[..cut]).AsGivenName;
            double surname = knowledge.Of(katakana[cut..]).AsSurname;
            string turned = katakana[cut..] + katakana[..cut];
            bool areKnown = Math.Min(givenName, surname) >= Commonness.LeastKnown;
            if (areKnown && givenName * surname > toBeat && knowledge.Of(turned).IsFullName)
            {
                best = turned;
                toBeat = givenName * surname;
            }
        }

        return best;
    }

    [GeneratedRegex(
        "(?<=[キシチニヒミリギジヂビピ])[ヤユヨ]|(?<=.)ツ(?=[カキクケコサシスセソタチツテトパピプペポ])"
            + "|(?<=[フヴ])[アイエオ]|(?<=[テデ])イ|(?<=[シジチ])エ"
    )]
    private static partial Regex MayBeSmall();

    [GeneratedRegex("[ャュョ][ウン]")]
    private static partial Regex LongSyllable();
}
