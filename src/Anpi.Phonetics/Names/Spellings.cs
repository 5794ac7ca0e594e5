using System.Text.RegularExpressions;

namespace Anpi.Phonetics;

/// <summary>What else may be meant by a surname or a given name as it was typed.</summary>
internal static partial class Spellings
{
    // Each kanji looks like the katakana below it.
    private const string LikeKatakana = "一二力夕口卜工八三千才";
    private const string LikeKanji = "ーニカタロトエハミチオ";

    private const double OtherFormCost = 1;

    /// <summary>Each with what it costs, in nats. An old form only adds readings, so that 髙橋 and 高橋 share theirs.</summary>
    public static IEnumerable<(string Text, double Cost)> Of(string typed)
    {
        string usual = KanjiVariants.ToUsual(typed);
        string[] others =
        [
            typed,
            KanjiAmongKatakana().Replace(usual, run => Translated(run.Value, LikeKatakana, LikeKanji)),
            KatakanaAmongKanji().Replace(usual, letter => Translated(letter.Value, LikeKanji, LikeKatakana)),
            Joint().Replace(usual, letter => Translated(letter.Value, "ヶケがッツのノ", "ケヶケツッノ之")),
        ];
        return others.Select(text => (text, OtherFormCost)).Prepend((usual, 0)).DistinctBy(form => form.Item1);
    }

    private static string Translated(string text, string from, string to) =>
        string.Concat(text.Select(letter => to[from.IndexOf(letter)]));

    /// <summary>As in 夕ナカ and ユ一コ, but not the 口 of 山口ユキ.</summary>
    [GeneratedRegex(
        $"(?<=[ァ-ヶ])[{LikeKatakana}]+(?![{TypedText.Kanji}])|(?<![{TypedText.Kanji}])[{LikeKatakana}]+(?=[ァ-ヶー])"
    )]
    private static partial Regex KanjiAmongKatakana();

    /// <summary>As in 山ロ and ハ重子.</summary>
    [GeneratedRegex(
        $"(?<=[{TypedText.Kanji}])[{LikeKanji}](?![ァ-ヶー])|(?<![ァ-ヶー])[{LikeKanji}](?=[{TypedText.Kanji}])"
    )]
    private static partial Regex KatakanaAmongKanji();

    /// <summary>The kana within a surname, which is written in several ways: 霞ヶ丘, 霞ケ丘.</summary>
    [GeneratedRegex($"(?<=[{TypedText.Kanji}])[ヶケがッツのノ](?=[{TypedText.Kanji}])")]
    private static partial Regex Joint();
}
