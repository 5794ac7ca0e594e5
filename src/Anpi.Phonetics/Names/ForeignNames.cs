namespace Anpi.Phonetics;

/// <summary>Names that can be read as Japanese, but are not said so: Mike is not ミケ, and 陳 may be チン, チェン or タン.</summary>
internal static class ForeignNames
{
    // Common in China, Taiwan and Korea, and rare as Japanese surnames.
    private const string Surnames =
        "王李張劉陳楊黄趙呉周徐孫朱胡郭何羅鄭梁宋唐韓曹許鄧馮曾曽彭蕭蔡潘董袁于余葉蒋蘇魏呂丁任沈姚盧鍾譚陸汪范廖賈邱侯"
        + "金朴崔姜尹申権安全洪裵白文孔馬";

    // A sound with this share of Japanese names is taken as one, whatever it spells in another language.
    private const double EverydayShare = 1e-4;

    public static bool Include(string[] words, NameKnowledge knowledge)
    {
        if (!Array.TrueForAll(words, TypedText.IsRomaji))
        {
            bool hasForeignWord = words.Where(TypedText.IsRomaji).Any(word => IsSaidOtherwise(word, knowledge));
            return hasForeignWord || IsChineseOrKorean(words, knowledge);
        }

        return words.Any(word => IsSaidOtherwise(word, knowledge)) || !words.Any(word => IsJapanese(word, knowledge));
    }

    /// <summary>Any two morae are somebody's name, so a word that short must be an everyday one.</summary>
    private static bool IsJapanese(string word, NameKnowledge knowledge)
    {
        string kana = RomajiReadings.OfWord(word, knowledge).FirstOrDefault("");
        Commonness common = knowledge.Of(kana, marksLength: false);
        double least = kana.Length > 2 ? Commonness.LeastKnown : EverydayShare;
        return kana.Length > 1 && (common.IsFullName || common.AsHalf >= least);
    }

    private static bool IsSaidOtherwise(string word, NameKnowledge knowledge)
    {
        static string Sound(string kana) => Phones.Spell(PhoneSlot.BestPhones(Kana.Pronounce(kana)));

        string[] readings = RomajiReadings.OfWord(word, knowledge);
        if (readings.Any(kana => knowledge.Of(kana, marksLength: false).AsHalf >= EverydayShare))
        {
            return false;
        }

        string[] foreign = [.. Enamdict.Foreign(word).Select(Kana.Katakana).Select(Sound)];
        return foreign.Except(readings.Select(Sound)).Any();
    }

    private static bool IsChineseOrKorean(string[] words, NameKnowledge knowledge)
    {
        static bool IsUsual(string written, NameRole role) =>
            NameEntry.Of(written, role).Any(entry => entry is { IsUsual: true, InRole: true });

        string name = KanjiVariants.ToUsual(string.Concat(words));
        bool hasTheirShape = name.Length is 2 or 3 && name.All(TypedText.IsKanji) && Surnames.Contains(name[0]);
        if (!hasTheirShape || KanjiReadings.Listed(words, knowledge).Any())
        {
            return false;
        }

        bool hasJapaneseGivenName = name.Length == 3 && IsUsual(name[1..], NameRole.GivenName);
        bool mayBeOneWord = words[0].Length > 1;
        bool hasLongerSurname = Enamdict.Names(name[..2]).Concat(Enamdict.Names(name)).Any(IsSurname);
        bool isJapaneseWord = mayBeOneWord && (hasLongerSurname || IsUsual(name, NameRole.GivenName));
        return !hasJapaneseGivenName && !isJapaneseWord;
    }

    private static bool IsSurname((string Kana, NameRole Role) name) => name.Role == NameRole.Surname;
}
