using Anpi.Phonetics.Native;

namespace Anpi.Phonetics;

/// <summary>What NAIST-jdic holds under one whole spelling. Readings are katakana, likeliest first.</summary>
public sealed record SpeltWord(string[] AsSurname, string[] AsGivenName, bool IsOtherWord)
{
    public static SpeltWord Of(string written)
    {
        string[] spellings = [KanjiVariants.ToUsual(written), written];
        Lexeme[] entries = [.. spellings.Distinct().SelectMany(Entries).OrderBy(entry => entry.Cost)];
        string[] Readings(NameRole role) =>
            [.. entries.Where(entry => entry.Role == role).Select(entry => entry.Kana).Distinct()];

        return new SpeltWord(
            Readings(NameRole.Surname),
            Readings(NameRole.GivenName),
            entries.Any(entry => entry.Role == NameRole.NotAName)
        );
    }

    private static IEnumerable<Lexeme> Entries(string spelling) =>
        MeCab.Words(spelling).Where(entry => entry.Start == 0 && entry.End == spelling.Length);
}
