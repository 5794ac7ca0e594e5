using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Anpi.Phonetics;

namespace Anpi.Manuscripts;

/// <summary>What one word is, by the dictionary. Answers are kept, since a process reads one file and ends.</summary>
internal static partial class Vocabulary
{
    private static readonly ConcurrentDictionary<string, SpeltWord> Entries = new();
    private static readonly ConcurrentDictionary<string, Term[]> Parses = new();

    public static bool IsSurname(string word) =>
        Find(word).AsSurname.Length > 0 || (Letters.IsKana(word) && SoundsLikeHalf(word));

    public static bool IsGivenName(string word) =>
        Find(word).AsGivenName.Length > 0
        || KanaWithEnding().IsMatch(word)
        || (Letters.IsKana(word) && SoundsLikeHalf(word));

    public static string[] SurnameReadings(string word) =>
        Letters.IsKana(word) ? [Kana.Katakana(word)] : Find(word).AsSurname;

    public static string[] GivenNameReadings(string word) =>
        Letters.IsKana(word) ? [Kana.Katakana(word)] : Find(word).AsGivenName;

    public static bool IsInDictionaryAsName(string word) =>
        Find(word).AsSurname.Length + Find(word).AsGivenName.Length > 0;

    public static bool IsPlace(string word)
    {
        if (word.Length < 2 || IsInDictionaryAsName(word))
        {
            return false;
        }

        Term[] terms = Parse(word);
        return Address().IsMatch(word)
            || terms
                is [{ Class: Term.Place }]
                    or [{ Class: Term.Place }, { Written: "県" or "市" or "郡" or "町" }, ..];
    }

    public static bool IsOrganisation(string word) => Organisation().IsMatch(word) && !IsInDictionaryAsName(word);

    /// <summary>Ordinary words, and no name among them.</summary>
    public static bool IsCommon(string word)
    {
        Term[] terms = Parse(word);
        if (Letters.IsKana(word))
        {
            return Find(word).IsOtherWord && terms is [{ IsPerson: false }];
        }

        return !terms.Any(term => term.IsPerson)
            && terms.Any(term => term is { Written.Length: > 1, Kana.Length: > 0, Class: not Term.Place });
    }

    /// <summary>What lists say about a person, such as the sex, the relation or the state.</summary>
    public static bool IsAttribute(string word) => Attribute().IsMatch(word) || IsWithheld(word);

    /// <summary>What lists write where there is no name.</summary>
    public static bool IsWithheld(string text) => Withheld().IsMatch(Letters.Unspaced(text));

    public static bool IsDitto(string word) => word is "〃" or "同" or "同上" or "仝" or "々";

    public static Term[] Parse(string text) =>
        Parses.GetOrAdd(text, _ => [.. Term.Sentences(text).SelectMany(sentence => sentence)]);

    private static bool SoundsLikeHalf(string kana) =>
        kana.Length is >= 2 and <= 6 && NameSound.IsHalf(kana) && !IsCommon(kana) && !IsAttribute(kana);

    private static SpeltWord Find(string word) => Entries.GetOrAdd(word, LookUp);

    /// <summary>The dictionary has a name such as 梅ヶ谷 with either size of ケ.</summary>
    private static SpeltWord LookUp(string word)
    {
        string[] spellings = [word, word.Replace('ヶ', 'ケ'), word.Replace('ケ', 'ヶ')];
        SpeltWord[] entries = [.. spellings.Distinct().Select(SpeltWord.Of)];
        return entries.FirstOrDefault(entry => entry.AsSurname.Length > 0, entries[0]);
    }

    [GeneratedRegex("^[ぁ-ヶ]{2,3}[子江代枝恵美乃]$")]
    private static partial Regex KanaWithEnding();

    [GeneratedRegex("..[県市区町村郡]$|丁目|番地|地区$|地内$|団地|^..+[県市郡]..+[町村]")]
    private static partial Regex Address();

    [GeneratedRegex("..([課係室局署会校館園院所場部社店隊団宅]|組合|センター|名簿|一覧|情報|現在)$")]
    private static partial Regex Organisation();

    [GeneratedRegex(
        "^([男女]性?|おとこ|おんな|[男女]児|世帯主|本人|[妻夫子孫嫁故他歳才]|[祖義叔伯]?[父母]|義?[兄姉弟妹]|[長次二三四][男女]|息子|娘"
            + "|無事|死亡|[軽重負]傷|けが|ケガ|避難中|確認済み?|旧姓|ほか|在住)$"
    )]
    private static partial Regex Attribute();

    [GeneratedRegex(
        @"^\(?([-ー―]+|(氏名|名前|身元)?は?(不明|不詳|非公表|非公開|未公表|確認中|調査中|照会中)|匿名(希望)?|ふめい|フメイ|ひこうひょう"
            + @"|同上|以上|以下余白|[合小総]?計|(該当者?)?なし|順不同|敬称略)\)?$"
    )]
    private static partial Regex Withheld();
}
