using Anpi.Phonetics.Native;

namespace Anpi.Phonetics;

/// <summary>A dictionary's reading of a whole surname or given name. The costs were set by judgement, and are not fitted.</summary>
/// <param name="Cost">In nats. It is about 0 for an everyday name.</param>
/// <param name="InRole">The dictionary knows it as that half of a name.</param>
/// <param name="IsUsual">NAIST-jdic has it as a name, and that holds only the usual readings.</param>
internal readonly record struct NameEntry(string Kana, double Cost, bool InRole, bool IsUsual)
{
    /// <summary>What a name costs that only ENAMDICT has.</summary>
    public const double RareCost = 5;

    private const double EverydayNaistCost = 5500;
    private const double NaistCostPerNat = 800;
    private const double OtherRoleCost = 4;
    private const double UnknownRoleCost = 1;
    private const double OrdinaryWordCost = 7;

    public static IEnumerable<NameEntry> Of(string written, NameRole role)
    {
        IEnumerable<NameEntry> usual = MeCab
            .Words(written)
            .Where(word => word.Start == 0 && word.End == written.Length && word.Kana.All(Phonetics.Kana.IsKana))
            .Select(word => FromNaist(word, role));
        return usual.Concat(Enamdict.Names(written).Select(name => FromEnamdict(name.Kana, name.Role, role)));
    }

    private static NameEntry FromNaist(Lexeme word, NameRole role)
    {
        string kana = Phonetics.Kana.Katakana(word.Kana);
        if (word.Role == NameRole.NotAName)
        {
            return new NameEntry(kana, OrdinaryWordCost, InRole: false, IsUsual: false);
        }

        bool inRole = word.Role == role;
        double cost = (word.Cost - EverydayNaistCost) / NaistCostPerNat;
        return new NameEntry(kana, inRole ? cost : cost + OtherRoleCost, inRole, IsUsual: true);
    }

    private static NameEntry FromEnamdict(string kana, NameRole listedAs, NameRole role)
    {
        if (listedAs == NameRole.EitherName)
        {
            return new NameEntry(kana, RareCost + UnknownRoleCost, InRole: true, IsUsual: false);
        }

        bool inRole = listedAs == role;
        return new NameEntry(kana, inRole ? RareCost : RareCost + OtherRoleCost, inRole, IsUsual: false);
    }
}
