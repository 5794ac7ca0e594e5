using System.Text;
using System.Text.RegularExpressions;
using Anpi.Files;

namespace Anpi.Phonetics;

/// <summary>One person's name as people type it, to its readings.</summary>
public static partial class TypedName
{
    /// <summary>Spaces, marks and a title do not count.</summary>
    public const int MaxLength = 64;

    // For the less likely way to take an ending that may be a title.
    private const float OtherEndingNats = 1;

    /// <returns>At least one reading, likeliest first.</returns>
    public static Reading[] Read(string name, NameKnowledge? knowledge = null)
    {
        knowledge ??= NameKnowledge.None;
        string[][] ways = WordsOf(name, knowledge);
        string whole = string.Concat(ways[0]);
        if (whole.Length > MaxLength)
        {
            throw new BadInputException($"the name is longer than {MaxLength} characters");
        }

        IEnumerable<Reading> OfWay(string[] words, int rank) =>
            ReadingsByScript(words, knowledge)
                .Take(KanjiReadings.MaxReadings / ways.Length)
                .Select(reading => reading with { Penalty = reading.Penalty + rank * OtherEndingNats });
        Reading[] readings =
        [
            .. ways.SelectMany(OfWay).Where(reading => reading.Slots.Length > 0).DistinctBy(reading => reading.Kana),
        ];
        if (readings.Length > 0)
        {
            return readings;
        }

        bool isEmpty = whole.Trim('ー').Length == 0;
        throw isEmpty ? new BadInputException("the name is empty") : Unreadable(name);
    }

    /// <summary>Its readings are those of Japanese, and it is probably said in another way.</summary>
    public static bool IsForeign(string name, NameKnowledge knowledge) =>
        ForeignNames.Include(WordsOf(name, knowledge)[0], knowledge);

    public static BadInputException Unreadable(string name) =>
        new($"cannot tell how '{name}' is read; type it in kana");

    /// <summary>There are two ways when the name may or may not end in a title.</summary>
    private static string[][] WordsOf(string name, NameKnowledge knowledge)
    {
        string text = Separators().Replace(TypedText.Plain(name), " ").Trim();
        return
        [
            .. Titles
                .Strip(text, new NameParts(knowledge))
                .Select(way => TypedText.Words(EdgeOfRomaji().Replace(way, " "))),
        ];
    }

    private static IEnumerable<Reading> ReadingsByScript(string[] words, NameKnowledge knowledge)
    {
        Array.ForEach(Array.FindAll(words, TypedText.IsRomaji), RomajiReadings.Require);
        if (Array.TrueForAll(words, TypedText.IsRomaji))
        {
            return RomajiReadings
                .Of(words, knowledge)
                .Select(kana => new Reading(kana, Kana.Pronounce(kana, marksLength: false)));
        }

        string InJapanese(string word) => TypedText.IsRomaji(word) ? RomajiReadings.OfWord(word, knowledge)[0] : word;
        string[] japanese = [.. words.Select(InJapanese).Where(word => word != "")];
        if (Array.TrueForAll(japanese, TypedText.IsKana))
        {
            return KanaReadings
                .Of(Array.ConvertAll(japanese, Kana.Katakana), knowledge)
                .Select(kana => new Reading(kana, Kana.Pronounce(kana)));
        }

        bool isAllLetters = string.Concat(japanese).EnumerateRunes().All(Rune.IsLetter);
        return isAllLetters ? KanjiReadings.Of(japanese, knowledge) : [];
    }

    [GeneratedRegex(@"[\s\p{P}=·-[']]+")]
    private static partial Regex Separators();

    [GeneratedRegex(@"(?<=[A-Za-z])(?=[\u3005-\u9FFF])|(?<=[\u3005-\u9FFF])(?=[A-Za-z])")]
    private static partial Regex EdgeOfRomaji();
}
