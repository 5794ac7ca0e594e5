using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>How common a typed name's sound is, by the name model.</summary>
internal static class NameCommonness
{
    // A typed name leaves some vowels' lengths open. The likeliest few ways to say it are counted.
    private const int MaxWays = 4;

    // The model gives one share for both halves together. After a surname that is nobody's given name, what follows can
    // only be a given name, and that tells the two apart.
    private static readonly Pronunciation Surname = Pronunciation.Of(Kana.Pronounce("コバヤシ"))[0].Way;
    private static readonly Lazy<double> SurnameShare = new(() => NameModel.Default.Prior(Surname).AsHalf);

    public static Commonness Of(PhoneSlot[] slots)
    {
        if (slots.Length == 0)
        {
            return default;
        }

        Commonness[] ways = [.. Pronunciation.Of(slots).Take(MaxWays).Select(way => Of(way.Way))];
        return new Commonness(
            ways.Max(way => way.AsSurname),
            ways.Max(way => way.AsGivenName),
            ways.Max(way => way.AsFullName)
        );
    }

    private static Commonness Of(Pronunciation way)
    {
        NamePrior alone = NameModel.Default.Prior(way);
        NamePrior afterSurname = NameModel.Default.Prior(new Pronunciation(Surname.Symbols + way.Symbols));
        double asGivenName = Math.Min(alone.AsHalf, afterSurname.AsName / SurnameShare.Value);
        return new Commonness(alone.AsHalf - asGivenName, asGivenName, Math.Max(0, alone.AsName - alone.AsHalfAlone));
    }
}
