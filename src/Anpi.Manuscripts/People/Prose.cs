using System.Text.RegularExpressions;
using Anpi.Phonetics;

namespace Anpi.Manuscripts;

/// <summary>Finds the people in a sentence, by working back from each place where a name could end.</summary>
internal static partial class Prose
{
    private const int LongestName = 20;

    public static bool IsSentence(string text) => Grammar().IsMatch(text);

    public static int CountTitles(string text) => Title().Count(text);

    public static string WithoutRuby(string text) => Ruby().Replace(text, "");

    public static List<NameCandidate> NamesIn(string sentence)
    {
        // Brackets may stand within a name, so the search is in the text without them.
        int[] places =
        [
            .. Unbracketed().Matches(sentence).Where(match => match.Length == 1).Select(match => match.Index),
        ];
        string bare = string.Concat(places.Select(at => sentence[at]));
        List<NameCandidate> names = [];
        int done = 0;
        foreach (Match end in NameEnd().Matches(bare))
        {
            bool isTitled = end.Length > 0;
            if (end.Index <= done || Before(bare, done, end.Index, isTitled, names.Count > 0) is not { } found)
            {
                continue;
            }

            done = end.Index + end.Length;
            int PlaceOf(int at) => at < places.Length ? places[at] : sentence.Length;
            string raw = sentence[places[found.Start]..PlaceOf(end.Index)];
            string afterTitle = isTitled ? sentence[(places[done - 1] + 1)..PlaceOf(done)] : "";
            NameCandidate name = NameScanner.Scan(raw + afterTitle, isVouched: true).FirstOrDefault(found.Name);
            if (found.Name.Likeness >= Likeness.Half || name.Furigana is not null || (name.IsKana && name.IsSpaced))
            {
                names.Add((found.Name.Surname == "" ? name.AsGivenName() : name) with { IsVouched = isTitled });
            }
        }

        return names;
    }

    private static Found? Before(string text, int earliest, int end, bool isTitled, bool followsPerson)
    {
        int first = end;
        while (first > Math.Max(earliest, end - LongestName) && MayBeInName(text[first - 1]))
        {
            first--;
        }

        Found[] options =
        [
            .. Enumerable
                .Range(first, end - first)
                .Where(start => text[start] is not (' ' or '・') && (start == first || Boundary().IsMatch(text, start)))
                .Select(start => new Found(
                    start,
                    NameShape.Of(text[start..end].Split([' ', '・'], StringSplitOptions.RemoveEmptyEntries))
                )),
        ];
        if (!isTitled)
        {
            return options.FirstOrDefault(option => IsEvident(option.Name) && !FollowsBystander(text[..option.Start]));
        }

        Found? best = options
            .Where(option => option.Name.Likeness != Likeness.None)
            .MaxBy(option => (option.Name.Likeness, !option.Name.IsKana, Plausibility(option.Name)));
        if (best is not { Name.Likeness: >= Likeness.Half } && followsPerson)
        {
            Found? relative = options.FirstOrDefault(option =>
                Vocabulary.IsGivenName(option.Name.Written) && !Vocabulary.IsSurname(option.Name.Written)
            );
            return relative is null ? best : relative with { Name = relative.Name.AsGivenName() };
        }

        return best;
    }

    private static bool MayBeInName(char letter) =>
        char.IsLetter(letter) || char.IsSurrogate(letter) || letter is ' ' or '・' or '〓';

    private static double Plausibility(NameCandidate name) =>
        name is { IsKana: true, Likeness: Likeness.Full } ? NameSound.Odds(name.Written) : name.Written.Length;

    /// <summary>With no title after it, the dictionary's own parse must also see a name.</summary>
    private static bool IsEvident(NameCandidate name) =>
        name is { Likeness: Likeness.Full, IsKana: false }
        && Vocabulary.Parse(name.Written) is [{ Class: Term.Surname }, { Class: Term.GivenName }];

    private static bool FollowsBystander(string before) =>
        Token.In(before[Math.Max(0, before.Length - LongestName)..].TrimEnd('の', 'は')) is [.., var last]
        && Label.Of(last.Text).IsBystander;

    [GeneratedRegex(
        @"(さん|様|氏|くん|ちゃん)(\([^)]*\))?[をはがのとへにもかで]|(です|でした|ません|ください|(?<=[ぁ-ゖ])ま(す|した))(?![ぁ-ゖ])"
            + "|[市町村区県]の[一-龯ァ-ヶ]|[一-龯]を|[ぁ-ゖ]。"
    )]
    private static partial Regex Grammar();

    [GeneratedRegex("さん|さま|様(?![式子])|ちゃん|くん")]
    private static partial Regex Title();

    /// <summary>A title, or else the end of a run of kanji.</summary>
    [GeneratedRegex(
        " ?(さん|さま|様(?![式子])|ちゃん|くん|[氏君](?![一-龯]))|(?<=[一-龯々])(?![一-龯々ァ-ヶ]| ?[ぁ-ゖ]{0,4}(さん|さま|様|ちゃん|くん))"
    )]
    private static partial Regex NameEnd();

    /// <summary>A name may begin after a space, a particle, a place, or a word for what the person is.</summary>
    [GeneratedRegex(
        @"\G((?<=[ ・のとはがをにもで市町村区県妻夫父母兄姉弟妹男女娘員職業者住婦生長主師故])|(?<=[ぁ-ゖ])(?![ぁ-ゖ])|(?<=[ァ-ヶー])(?=[一-龯]))"
    )]
    private static partial Regex Boundary();

    [GeneratedRegex(@"\([^()]*\)|(?s:.)")]
    private static partial Regex Unbracketed();

    [GeneratedRegex(@"\([ぁ-ヶー ・]+\)")]
    private static partial Regex Ruby();

    private sealed record Found(int Start, NameCandidate Name);
}
