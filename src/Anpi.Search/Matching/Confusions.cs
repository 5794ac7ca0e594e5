using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>For each pair of phones, how much likelier it is to hear them on the two sides if the same thing was said than by chance.</summary>
public sealed class Confusions
{
    private readonly double[] _ratios = new double[Phones.Count * Phones.Count];

    public Confusions(Tolerance tolerance, double[] shares)
    {
        Tolerance = tolerance;
        Weakness =
        [
            .. Enumerable.Range(0, Phones.Count).Select(phone => Phones.IsWeak(phone) ? tolerance.Weakness : 1),
        ];
        // Vowels and consonants alternate, so a phone competes only with its own half of the set.
        double Chance(int phone) =>
            Math.Pow(2 * shares[phone], tolerance.Rarity) * Math.Pow(0.12, 1 - tolerance.Rarity);
        double Distance(int a, int b) =>
            tolerance.FeatureWeight * DistinctiveFeatures.Distance(a, b)
            + tolerance.AcousticWeight * AcousticDistance.Default.Between(a, b);
        for (int said = 1; said < Phones.Count; said++)
        {
            double[] near =
            [
                .. Enumerable
                    .Range(0, Phones.Count)
                    .Select(heard =>
                        heard == said || heard == 0 ? 0 : Chance(heard) * Math.Exp(-Distance(said, heard))
                    ),
            ];
            double total = near.Sum();
            for (int heard = 1; heard < Phones.Count; heard++)
            {
                _ratios[said * Phones.Count + heard] =
                    (heard == said ? 1 - tolerance.Confusion : tolerance.Confusion * near[heard] / total)
                    / Chance(heard);
            }
        }
    }

    public Tolerance Tolerance { get; }

    public double[] Weakness { get; }

    public ReadOnlySpan<double> Of(int phone) => _ratios.AsSpan(phone * Phones.Count, Phones.Count);
}
