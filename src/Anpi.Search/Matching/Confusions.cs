using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>For each pair of phones, how much likelier it is to hear them on the two sides if the same thing was said than by chance.</summary>
public sealed class Confusions
{
    // The chance of any phone when its rarity does not count.
    private const double FlatChance = 0.12;

    private readonly double[] _ratios = new double[Phones.Count * Phones.Count];
    private readonly double[] _shares;
    private readonly PaperMethods _methods;

    /// <param name="shares">How common each phone is.</param>
    public Confusions(Tolerance tolerance, double[] shares, PaperMethods? methods = null)
    {
        _shares = shares;
        _methods = methods ?? PaperMethods.All;
        Tolerance = tolerance;
        Weakness =
        [
            .. Enumerable.Range(0, Phones.Count).Select(phone => Phones.IsWeak(phone) ? tolerance.Weakness : 1),
        ];
        for (int said = 1; said < Phones.Count; said++)
        {
            FillRow(said);
        }
    }

    public Tolerance Tolerance { get; }

    public double[] Weakness { get; }

    public ReadOnlySpan<double> Of(int phone) => _ratios.AsSpan(phone * Phones.Count, Phones.Count);

    /// <summary>The probability of a confusion is shared among the other phones by how common and how near they are.</summary>
    private void FillRow(int said)
    {
        double[] nearness = new double[Phones.Count];
        for (int heard = 1; heard < Phones.Count; heard++)
        {
            nearness[heard] = heard == said ? 0 : Chance(heard) * Math.Exp(-Distance(said, heard));
        }

        double total = nearness.Sum();
        for (int heard = 1; heard < Phones.Count; heard++)
        {
            double probability =
                heard == said ? 1 - Tolerance.Confusion : Tolerance.Confusion * nearness[heard] / total;
            _ratios[said * Phones.Count + heard] = probability / Chance(heard);
        }
    }

    /// <summary>Vowels and consonants alternate, so a phone competes only with its own half of the set.</summary>
    private double Chance(int phone) =>
        Math.Pow(2 * _shares[phone], Tolerance.Rarity) * Math.Pow(FlatChance, 1 - Tolerance.Rarity);

    private double Distance(int a, int b)
    {
        double byFeatures = _methods.FeatureDistance ? DistinctiveFeatures.Distance(a, b) : 0;
        double bySound =
            _methods.AcousticDistance && Tolerance.AcousticWeight > 0 ? AcousticDistance.Default.Between(a, b) : 0;
        return Tolerance.FeatureWeight * byFeatures + Tolerance.AcousticWeight * bySound;
    }
}
