namespace Anpi.Manuscripts;

/// <summary>Judges whether one word, or two, are a person's name, and where the surname ends.</summary>
internal static class NameShape
{
    private const int LongestKanjiName = 9;
    private const int LongestSpeltName = 40;

    // Surnames of two kanji are by far the commonest.
    private static readonly int[] SurnameLengths = [2, 3, 1, 4, 5];

    public static NameCandidate Of(IReadOnlyList<string> words)
    {
        if (!words.Any(Letters.HasKanji))
        {
            return Spelt(words);
        }

        return words switch
        {
            [string word] => Joined(word),
            [string surname, string given] => Of(surname, given),
            _ => new NameCandidate(string.Join(' ', words), string.Concat(words), "", Likeness.None),
        };
    }

    public static NameCandidate Of(string surname, string given) =>
        new($"{surname} {given}", surname, given, OfHalves(surname, given));

    private static NameCandidate Spelt(IReadOnlyList<string> words)
    {
        string written = string.Join(words.All(Letters.IsSingle) ? "" : " ", words);
        bool isKana = Letters.IsKana(written);
        bool isPossible = (isKana || Letters.IsLatin(written)) && written.Length is > 1 and <= LongestSpeltName;
        Likeness likeness = isPossible && !Vocabulary.IsWithheld(written) ? Likeness.Possible : Likeness.None;
        if (likeness == Likeness.Possible && (isKana ? NameSound.IsFullName(written) : IsRomajiName(words)))
        {
            likeness = Likeness.Full;
        }

        return written.Split(' ') is [string surname, string given]
            ? new NameCandidate(written, surname, given, likeness)
            : new NameCandidate(written, written, "", likeness);
    }

    private static bool IsRomajiName(IReadOnlyList<string> words) =>
        words.Count == 2 && NameSound.OfRomaji(string.Join(' ', words)).Length > 0;

    private static Likeness OfHalves(string surname, string given)
    {
        bool isSurname = Vocabulary.IsSurname(surname);
        bool isGiven = Vocabulary.IsGivenName(given);
        if (isSurname && isGiven && !(given.Length == 1 && Vocabulary.IsAttribute(given)))
        {
            return Likeness.Full;
        }

        bool isOtherSurname = !isSurname && (surname.Length > 8 || IsSomethingElse(surname));
        bool isOtherGiven = !isGiven && (given.Length > (Letters.HasKanji(given) ? 4 : 8) || IsSomethingElse(given));
        if (isOtherSurname || isOtherGiven || Vocabulary.IsAttribute(given))
        {
            return Likeness.None;
        }

        if ((isSurname && CouldBeGivenName(given)) || (isGiven && CouldBeSurname(surname)))
        {
            return Likeness.Half;
        }

        bool isPhrase = !isSurname && !isGiven && Vocabulary.IsCommon(surname) && Vocabulary.IsCommon(given);
        return isPhrase ? Likeness.None : Likeness.Possible;
    }

    private static NameCandidate Joined(string word)
    {
        NameCandidate Whole(Likeness likeness) => new(word, word, "", likeness);
        if (word.Length > LongestKanjiName || Vocabulary.IsAttribute(word))
        {
            return Whole(Likeness.None);
        }

        NameCandidate[] cuts =
        [
            .. SurnameLengths
                .Where(length => length < word.Length && !char.IsLowSurrogate(word[length]))
                .Select(length => new NameCandidate(word, word[..length], word[length..], Likeness.Full)),
        ];
        NameCandidate? known = Array.Find(cuts, IsKnown);
        if (known is { Surname.Length: > 1, Given.Length: > 1 })
        {
            return known;
        }

        if (Vocabulary.IsInDictionaryAsName(word))
        {
            return Whole(Likeness.Possible);
        }

        if (Vocabulary.IsPlace(word) || Vocabulary.IsOrganisation(word))
        {
            return Whole(Likeness.None);
        }

        bool isCommon = Vocabulary.IsCommon(word);
        if (isCommon && (word.Length < 4 || Vocabulary.Parse(word).Length == 1))
        {
            return Whole(Likeness.None);
        }

        if (known is not null)
        {
            return word.Length > 2 ? known : known with { Likeness = Likeness.Half };
        }

        NameCandidate? half = Array.Find(cuts, IsHalfKnown);
        return half is null
            ? Whole(isCommon ? Likeness.None : Likeness.Possible)
            : half with
            {
                Likeness = Likeness.Half,
            };
    }

    private static bool IsKnown(NameCandidate cut) =>
        Vocabulary.IsSurname(cut.Surname)
        && Vocabulary.IsGivenName(cut.Given)
        && (!BeginsWithParticle(cut.Given) || Vocabulary.IsInDictionaryAsName(cut.Given));

    private static bool IsHalfKnown(NameCandidate cut) =>
        (cut.Surname.Length > 1 && Vocabulary.IsSurname(cut.Surname) && CouldBeGivenName(cut.Given))
        || (cut.Given.Length > 1 && Vocabulary.IsGivenName(cut.Given) && CouldBeSurname(cut.Surname));

    private static bool IsSomethingElse(string word) =>
        Vocabulary.IsAttribute(word)
        || Vocabulary.IsOrganisation(word)
        || ((word.Length > 2 || word[^1] is '町' or '区') && Vocabulary.IsPlace(word));

    private static bool BeginsWithParticle(string word) => word[0] is 'の' or 'が' or 'を' or 'へ' or 'で';

    private static bool CouldBeGivenName(string word)
    {
        if (BeginsWithParticle(word) || Vocabulary.IsAttribute(word))
        {
            return false;
        }

        if (Letters.IsKana(word))
        {
            return word.Length == 2 || (word.Length is 3 or 4 && !Vocabulary.IsCommon(word));
        }

        bool isOtherName = word.Length > 1 && (Vocabulary.IsSurname(word) || Vocabulary.IsPlace(word));
        return word.Length <= 3 && !isOtherName && !Vocabulary.IsCommon(word);
    }

    private static bool CouldBeSurname(string word) =>
        word.Length <= 4
        && Letters.HasKanji(word[^1..] + word[..1])
        && word[^1] is not (>= 'ぁ' and <= 'ん')
        && !IsSomethingElse(word)
        && !Vocabulary.IsCommon(word)
        && !(word.Length > 1 && Vocabulary.IsGivenName(word));
}
