namespace Anpi.Phonetics;

/// <summary>
/// Whether a typed word is a surname, a given name or a full name. Kanji are judged by the lists and dictionaries. Kana
/// and romaji are judged by their sound, and need no dictionary.
/// </summary>
public sealed class NameParts(NameKnowledge knowledge)
{
    private const int LongestName = 24;
    private const double EverydayShare = 1e-4;

    public bool IsSurname(string word) => double.IsFinite(Cost(word, NameRole.Surname));

    public bool IsGivenName(string word) => double.IsFinite(Cost(word, NameRole.GivenName));

    public bool IsHalf(string word) => IsSurname(word) || IsGivenName(word);

    public bool IsRatherGivenName(string word) => Cost(word, NameRole.GivenName) < Cost(word, NameRole.Surname);

    public bool IsFullName(string text)
    {
        if (text.Length is 0 or > LongestName)
        {
            return false;
        }

        if (BySound(text) is { } common)
        {
            return common.IsFullName;
        }

        if (IsHalf(text) || Places.IsListedWithSuffix(text))
        {
            return false;
        }

        return KanjiReadings.Listed(TypedText.Words(text), knowledge).Any() || double.IsFinite(CostOfName(text));
    }

    /// <summary>How badly the text fits a surname and a given name, in nats: about 0 for an everyday name, and infinite for none.</summary>
    public double CostOfName(string text) => Cuts(text).Select(Cost).Append(double.PositiveInfinity).Min();

    /// <summary>Null when it is one word that cannot be cut into known halves.</summary>
    public (string Surname, string GivenName)? Split(string text)
    {
        bool isSpaced = TypedText.Words(text).Length == 2;
        return isSpaced || (!IsHalf(text) && double.IsFinite(CostOfName(text))) ? Cuts(text).MinBy(Cost) : null;
    }

    /// <summary>Null unless it is all kana or all romaji.</summary>
    public Commonness? BySound(string text)
    {
        if (TypedText.IsKana(text))
        {
            return knowledge.Of(Kana.Katakana(TypedText.WithoutSpaces(text)));
        }

        if (!TypedText.IsRomaji(text))
        {
            return null;
        }

        string? kana = RomajiReadings.Of(TypedText.Words(text), knowledge).FirstOrDefault();
        return kana is null ? default(Commonness) : knowledge.Of(kana, marksLength: false);
    }

    /// <summary>In katakana, every reading that is known of a surname or a given name.</summary>
    public string[] ReadingsOf(string half) =>
        [.. new HalfReadings(half, NameRole.Surname, knowledge).Attested.Select(reading => reading.Kana)];

    private static IEnumerable<(string Surname, string GivenName)> Cuts(string text) =>
        TypedText.Words(text) switch
        {
            [var first, var second] when TypedText.IsRomaji(text) => [(first, second), (second, first)],
            [var first, var second] => [(first, second)],
            [{ Length: <= LongestName } word] => Enumerable
                .Range(1, word.Length - 1)
                .Where(at => !char.IsLowSurrogate(word[at]) && !Places.IsSuffix(word[at..]))
                .Select(at => (word[..at], word[at..])),
            _ => [],
        };

    private double Cost((string Surname, string GivenName) name) =>
        Cost(name.Surname, NameRole.Surname) + Cost(name.GivenName, NameRole.GivenName);

    private double Cost(string word, NameRole role)
    {
        if (word.Length is 0 or > LongestName || word.Contains(' '))
        {
            return double.PositiveInfinity;
        }

        if (BySound(word) is { } common)
        {
            bool isKnown = word.Length > 1 && common.As(role) >= Commonness.LeastKnown;
            return isKnown ? Math.Log(EverydayShare / common.As(role)) : double.PositiveInfinity;
        }

        if (!TypedText.HasKanji(word))
        {
            return double.PositiveInfinity;
        }

        return knowledge.Furigana.OfHalf(word, role).Any() ? 0 : CostInDictionaries(word, role);
    }

    private static double CostInDictionaries(string word, NameRole role)
    {
        // Dictionaries have few of the given names such as トミ江.
        bool isKanaAndEnding =
            word.Length is 3 or 4 && TypedText.IsKana(word[..^1]) && "子江代枝美恵".Contains(word[^1]);
        double otherwise = isKanaAndEnding && role == NameRole.GivenName ? NameEntry.RareCost : double.PositiveInfinity;
        return Spellings
            .Of(word)
            .SelectMany(spelling => NameEntry.Of(spelling.Text, role))
            .Where(entry => entry.InRole)
            .Select(entry => entry.Cost)
            .Append(otherwise)
            .Min();
    }
}
