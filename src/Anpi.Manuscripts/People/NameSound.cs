using System.Collections.Concurrent;
using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Manuscripts;

/// <summary>Asks the name model whether kana sound like a name.</summary>
internal static class NameSound
{
    // How much likelier as a surname with a given name than as speech. A round figure, not fitted.
    private const double FullNameOdds = 100;
    private const int LongestName = 24;

    private static readonly ConcurrentDictionary<string, NamePrior> Priors = new();

    public static bool IsFullName(string kana) => Prior(kana).IsHalf < 0.5 && Odds(kana) > FullNameOdds;

    public static bool IsHalf(string kana) => Prior(kana).AsHalf > Prior(kana).AsSpeech;

    public static double Odds(string kana)
    {
        NamePrior prior = Prior(kana);
        return prior.AsSpeech > 0 ? (prior.AsName - prior.AsHalfAlone) / prior.AsSpeech : 0;
    }

    public static NamePrior Prior(string kana) => Priors.GetOrAdd(Kana.Katakana(Letters.Unspaced(kana)), Measure);

    /// <returns>Nothing unless the letters spell a Japanese name, in either order.</returns>
    public static string[] OfRomaji(string name)
    {
        try
        {
            IEnumerable<string> readings = TypedName.Read(name).Select(reading => reading.Kana);
            return [.. readings.Where(IsFullName).OrderByDescending(Odds)];
        }
        catch (BadInputException)
        {
            return [];
        }
    }

    private static NamePrior Measure(string katakana)
    {
        if (!Letters.IsKana(katakana) || katakana[0] == 'ー' || katakana.Length > LongestName)
        {
            return default;
        }

        return Pronunciation
            .Of(Kana.Pronounce(katakana))
            .Select(way => NameModel.Default.Prior(way.Way))
            .MaxBy(prior => prior.AsName);
    }
}
