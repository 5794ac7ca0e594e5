using System.Text.RegularExpressions;

namespace Anpi.Phonetics;

/// <summary>Typed places, and how they may sound.</summary>
public static partial class Places
{
    private const string Suffixes = "[都道府県市区町村郡]|地区|丁目|学校|高校|避難所|公民館|体育館|団地|病院|センター";
    private const int MaxReadingsEach = 3;

    public static bool IsListed(string word) => TypedText.HasKanji(word) && Enamdict.Places(word).Any();

    /// <summary>It ends as places do. So do many names, such as 中村.</summary>
    public static bool HasSuffix(string word) => Suffix().Match(word) is { Success: true, Index: > 0 };

    public static bool HasSpokenSuffix(string word) => SpokenSuffix().IsMatch(word);

    /// <summary>The readings of each part of an address, the smallest part first. None when it cannot be read.</summary>
    public static IEnumerable<Reading> Readings(string address) =>
        Part()
            .Matches(address)
            .Reverse()
            .SelectMany(part => KanaOf(part.Value).Where(TypedText.IsKana).Distinct().Take(MaxReadingsEach))
            .Select(kana => new Reading(kana, Kana.Pronounce(kana)))
            .Where(reading => reading.Slots.Length > 0);

    internal static bool IsSuffix(string text) => Suffix().Match(text) is { Success: true, Index: 0 };

    internal static bool IsListedWithSuffix(string word) => HasSuffix(word) && IsListed(word);

    private static IEnumerable<string> KanaOf(string place)
    {
        if (TypedText.IsRomaji(place))
        {
            return Romaji.Readings(place).Take(1);
        }

        if (!TypedText.HasKanji(place))
        {
            return [Kana.Katakana(place)];
        }

        string asSentence = string.Concat(Term.Sentences(place).SelectMany(terms => terms).Select(term => term.Kana));
        return Enamdict.Places(place).Prepend(asSentence);
    }

    [GeneratedRegex($"(?:{Suffixes})$")]
    private static partial Regex Suffix();

    [GeneratedRegex("(?<=...)(?:し|く|けん|ぐん|まち|ちょう|むら|(?i:shi|ku|machi|cho|mura|city))$")]
    private static partial Regex SpokenSuffix();

    [GeneratedRegex(".+?[都道府県市区町村郡]+|.+")]
    private static partial Regex Part();
}
