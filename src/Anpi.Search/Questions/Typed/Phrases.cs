using System.Text.RegularExpressions;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <param name="IsPerson">A title or a と shows that it is someone, and that it ends there.</param>
/// <param name="IsPlace">It stood before の, or is a place by its spelling.</param>
internal sealed record TypedPhrase(string Text, bool IsPerson = false, bool IsPlace = false);

/// <summary>
/// Cuts what is left of a typed request at titles, at の and と, and between names and places. These letters are in many
/// names too, as in ひらの and ひとみ, so text that is a name as it stands is never cut.
/// </summary>
internal sealed partial class Phrases(NameParts parts)
{
    // Kana or romaji are cut only when the pieces are this many times as likely as the whole is to be one name.
    private const double LeastOddsApart = 1000;

    // A word this short may be a rare half that only looks like a full name, unless it is made of everyday halves.
    private const int ShortName = 3;
    private const double EverydayNameCost = 4;

    private const int LongestWord = 40;

    public IEnumerable<TypedPhrase> In(string stripped) =>
        stripped
            .Split(Sentence.Break, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(AtTitles)
            .SelectMany(AtParticles)
            .SelectMany(AtWords)
            .Where(phrase => phrase.Text != "");

    /// <summary>Without anything that may be a title.</summary>
    public string Bare(string text) => Titles.Strip(text, parts).MinBy(way => way.Length)!;

    public bool IsFullName(string text) => parts.IsFullName(Bare(text));

    /// <summary>Like 輪島市, and unlike 中村.</summary>
    public bool IsSurelyPlace(string word)
    {
        if (!Places.HasSuffix(word) || parts.IsHalf(word))
        {
            return false;
        }

        return Places.IsListed(word) || (word.Length > 2 && !parts.IsFullName(word));
    }

    /// <summary>Places in kana or romaji are not looked up. They sound like surnames, or end as places do.</summary>
    public bool MayBePlace(string word)
    {
        if (TypedText.HasKanji(word))
        {
            return Places.IsListed(word) || Places.HasSuffix(word);
        }

        return !word.Any(Kana.IsKatakana) && (Places.HasSpokenSuffix(word) || parts.IsSurname(word));
    }

    private bool IsName(string text) => IsFullName(text) || parts.IsHalf(Bare(text));

    private IEnumerable<TypedPhrase> AtTitles(string text)
    {
        foreach (System.Text.RegularExpressions.Match inner in InnerTitle().Matches(text))
        {
            string titled = text[..(inner.Index + inner.Groups["title"].Length)];
            if (Titles.Strip(titled, parts) is [var name] && name != titled && !IsName(text))
            {
                string rest = text[(inner.Index + inner.Length)..].Trim();
                return AtTitles(rest).Prepend(new TypedPhrase(name, IsPerson: true));
            }
        }

        return
        [
            Titles.Strip(text, parts) is [var bare]
                ? new TypedPhrase(bare, IsPerson: bare != text)
                : new TypedPhrase(text),
        ];
    }

    private IEnumerable<TypedPhrase> AtParticles(TypedPhrase phrase)
    {
        string text = phrase.Text;
        if (!text.AsSpan().ContainsAny('の', 'と') || IsName(text))
        {
            return [phrase];
        }

        for (int at = 1; at < text.Length; at++)
        {
            string before = text[..at].Trim();
            string after = text[(at + 1)..];
            TypedPhrase rest = phrase with { Text = after.Trim() };
            if (text[at] == 'の' && IsOf(before, after))
            {
                return Qualifier(before).Concat(AtParticles(rest));
            }

            if (text[at] == 'と' && IsAnd(before, after.Trim()))
            {
                return AtParticles(rest with { IsPerson = true }).Prepend(new TypedPhrase(before, IsPerson: true));
            }
        }

        return [phrase];
    }

    /// <summary>What stands before の is a place, unless it is someone.</summary>
    private TypedPhrase[] Qualifier(string text)
    {
        if (TypedText.HasKanji(text) && IsFullName(text) && !MayBePlace(TypedText.Words(text)[^1]))
        {
            return [new TypedPhrase(text)];
        }

        int lastWord = text.LastIndexOf(' ') + 1;
        return [new TypedPhrase(text[..lastWord].Trim()), new TypedPhrase(text[lastWord..], IsPlace: true)];
    }

    /// <summary>Whether the の between them is a particle.</summary>
    private bool IsOf(string before, string after)
    {
        string last = TypedText.Words(before)[^1];
        if (TypedText.Words(after) is not [var first, ..])
        {
            return TypedText.HasKanji(last) && MayBePlace(last) && !parts.IsRatherGivenName(last);
        }

        string name = Bare(after.Trim());
        if (TypedText.IsKana(before + after))
        {
            bool isTitledSurname = name != after.Trim() && parts.IsSurname(name) && !parts.IsRatherGivenName(name);
            bool isName = isTitledSurname || parts.IsFullName(name);
            return last.Length > 1 && isName && AreLikelierApart([before, name], $"{before}の{name}");
        }

        if (IsSurelyPlace(last))
        {
            return true;
        }

        if (last.Length < 2 || (after[0] != ' ' && parts.IsGivenName("の" + Bare(first))))
        {
            return false;
        }

        bool standsOut = !Kana.IsHiragana(last[^1]) && !Kana.IsHiragana(after[0]);
        bool precedesSurname = parts.IsSurname(Bare(first)) && !parts.IsRatherGivenName(Bare(first));
        return standsOut || precedesSurname || parts.IsFullName(name);
    }

    /// <summary>Whether the と between them is a particle.</summary>
    private bool IsAnd(string before, string after)
    {
        if (TypedText.Words(after) is not [var first, ..])
        {
            return false;
        }

        string name = Bare(after);
        bool joinsNames = IsFullName(before) && (parts.IsFullName(name) || parts.IsGivenName(name));
        if (TypedText.IsKana(before + after))
        {
            bool isSetOff = before.All(letter => !Kana.IsHiragana(letter)) && Kana.IsKatakana(after[0]);
            return isSetOff || (joinsNames && AreLikelierApart([before, name], $"{before}と{name}"));
        }

        bool standsOut = before.Length > 1 && !Kana.IsHiragana(before[^1]) && !Kana.IsHiragana(after[0]);
        return joinsNames || (standsOut && !parts.IsGivenName("と" + Bare(first)));
    }

    private bool AreLikelierApart(IEnumerable<string> pieces, string whole)
    {
        double Share(string text) => parts.BySound(text)?.AsAnyName ?? 0;
        return pieces.Aggregate(1.0, (product, piece) => product * Share(piece)) > LeastOddsApart * Share(whole);
    }

    private IEnumerable<TypedPhrase> AtWords(TypedPhrase phrase)
    {
        if (phrase.IsPlace || phrase.Text == "")
        {
            return [phrase];
        }

        string[] words = [.. TypedText.Words(phrase.Text).SelectMany(Unglued)];
        ILookup<bool, string> isPlace = words.ToLookup(IsSurelyPlace);
        string[] names = Names([.. isPlace[false]]);
        return isPlace[true]
            .Select(place => new TypedPhrase(place, IsPlace: true))
            .Concat(names.Select((name, n) => new TypedPhrase(name, phrase.IsPerson && n == names.Length - 1)));
    }

    /// <summary>Parts a word such as 輪島市山田花子.</summary>
    private string[] Unglued(string word)
    {
        if (!TypedText.HasKanji(word) || word.Length > LongestWord || IsName(word))
        {
            return [word];
        }

        for (int cut = word.Length - 2; cut > 0; cut--)
        {
            string head = word[..cut];
            string tail = word[cut..];
            if (char.IsLowSurrogate(tail[0]))
            {
                continue;
            }

            if (Sentence.IsRelation(head) && IsSurelyFullName(tail))
            {
                return [tail];
            }

            if (AreGlued(head, tail))
            {
                return [head, tail];
            }
        }

        return [word];
    }

    private bool AreGlued(string head, string tail)
    {
        if (IsSurelyPlace(head))
        {
            return !IsSurelyPlace(tail) && (IsFullName(tail) || (Places.IsListed(head) && parts.IsSurname(tail)));
        }

        if (Places.IsListed(tail) && IsSurelyPlace(tail))
        {
            return IsSurelyFullName(head);
        }

        bool isLongName = head.Length > 1 && tail.Length > ShortName && IsFullName(tail);
        return isLongName && (Places.IsListed(head) || IsSurelyFullName(head));
    }

    private bool IsSurelyFullName(string word) =>
        IsFullName(word) && (word.Length > ShortName || parts.CostOfName(word) < EverydayNameCost);

    /// <summary>Groups words into full names, and the runs of words that lie between them.</summary>
    private string[] Names(string[] words)
    {
        string whole = string.Join(' ', words);
        if (words.Length < 2 || (words.Length == 2 && !words.Any(IsSurelyFullName)))
        {
            return [whole];
        }

        List<string> groups = [];
        int runStart = 0;
        for (int at = 0; at < words.Length; at++)
        {
            int length = LengthOfNameAt(words, at);
            if (length > 0)
            {
                groups.Add(string.Join(' ', words[runStart..at]));
                groups.Add(string.Join(' ', words[at..(at + length)]));
                runStart = at + length;
                at = runStart - 1;
            }
        }

        groups.Add(string.Join(' ', words[runStart..]));
        groups.RemoveAll(group => group == "");
        return parts.BySound(whole) is null || AreSeveralBySound(groups, whole) ? [.. groups] : [whole];
    }

    /// <summary>In words; 0 when no full name begins there.</summary>
    private int LengthOfNameAt(string[] words, int at)
    {
        double CostOfPair(int first) =>
            first + 1 < words.Length && !IsSurelyFullName(words[first + 1])
                ? parts.CostOfName($"{words[first]} {Bare(words[first + 1])}")
                : double.PositiveInfinity;

        if (IsSurelyFullName(words[at]))
        {
            return 1;
        }

        double cost = CostOfPair(at);
        bool leavesAnotherPair = double.IsFinite(CostOfPair(at + 2)) && words.Length - at == 4;
        return double.IsFinite(cost) && (leavesAnotherPair || cost <= CostOfPair(at + 1)) ? 2 : 0;
    }

    /// <summary>Three words in kana or romaji are more often one foreign name than a name and something else.</summary>
    private bool AreSeveralBySound(List<string> groups, string whole)
    {
        bool beginsUnspaced = !groups[0].Contains(' ') && IsFullName(groups[0]);
        bool IsExplained(string group) =>
            IsFullName(group) || (parts.IsRatherGivenName(group) ? beginsUnspaced : MayBePlace(group));
        return groups.TrueForAll(IsExplained) && AreLikelierApart(groups, whole);
    }

    [GeneratedRegex(
        "(?<title>さん|さま|様|くん|ちゃん)(?: ?[とやの](?=.)| |(?=[^ぁ-ゖ]))|(?<title>[氏君殿])(?:[との](?=[^ぁ-ゖ])| )"
    )]
    private static partial Regex InnerTitle();
}
