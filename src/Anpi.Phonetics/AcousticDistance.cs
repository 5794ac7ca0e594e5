using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Anpi.Files;

namespace Anpi.Phonetics;

/// <summary>
/// How alike two units sound, from the Gaussian mixtures of their three states (Iwata et al. 2007, section 2.3).
/// The paper computes the whole matrix beforehand; here a pair is computed when first asked for. Any thread may ask.
/// </summary>
public sealed class AcousticDistance
{
    private const int States = 3,
        Dimensions = 25,
        GaussianSize = 2 * Dimensions;

    private static readonly Lazy<AcousticDistance> ShippedOne = new(() =>
        new AcousticDistance(File.ReadAllBytes(Shipped.Path("model/mixtures.bin")))
    );

    private readonly Dictionary<Subword, Unit> _units = [];
    private readonly ConcurrentDictionary<int, float> _known = new();

    /// <param name="file">For each unit its four bytes and its number of mixtures, then by state and mixture the means and the variances as 16-bit floats.</param>
    public AcousticDistance(byte[] file)
    {
        for (int at = 0, size; at < file.Length; at += 5 + size)
        {
            size = States * file[at + 4] * GaussianSize * 2;
            _units[new Subword((SubwordPart)file[at], file[at + 1], file[at + 2], file[at + 3])] = new Unit(
                _units.Count,
                file.AsMemory(at + 5, size)
            );
        }
    }

    public static AcousticDistance Default => ShippedOne.Value;

    /// <summary>Equation 1, for diagonal Gaussians given as means and then variances.</summary>
    public static double Bhattacharyya(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        double apart = 0,
            spread = 1;
        for (int mean = 0, variance = a.Length / 2; variance < a.Length; mean++, variance++)
        {
            double sum = a[variance] + b[variance];
            apart += (a[mean] - b[mean]) * (a[mean] - b[mean]) / sum;
            spread *= sum * sum / (4.0 * a[variance] * b[variance]);
        }

        return (apart + Math.Log(spread)) / 4;
    }

    public double Between(int phone, int other) =>
        Between(new Subword(SubwordPart.Whole, (byte)phone), new Subword(SubwordPart.Whole, (byte)other));

    public double Between(Subword p, Subword q)
    {
        (Unit a, Unit b) = (Find(p), Find(q));
        return a == b
            ? 0
            : _known.GetOrAdd(
                Math.Min(a.Number, b.Number) * _units.Count + Math.Max(a.Number, b.Number),
                static (_, pair) => Measure(pair.a.Gaussians, pair.b.Gaussians),
                (a, b)
            );
    }

    /// <summary>Equations 2 and 3: the nearest pair of Gaussians in each state, averaged over the states.</summary>
    private static float Measure(float[] a, float[] b)
    {
        double total = 0;
        for (int state = 0; state < States; state++)
        {
            double nearest = double.MaxValue;
            for (int j = state * a.Length / States; j < (state + 1) * a.Length / States; j += GaussianSize)
            {
                for (int k = state * b.Length / States; k < (state + 1) * b.Length / States; k += GaussianSize)
                {
                    nearest = Math.Min(nearest, Bhattacharyya(a.AsSpan(j, GaussianSize), b.AsSpan(k, GaussianSize)));
                }
            }

            total += nearest;
        }

        return (float)(total / States);
    }

    /// <summary>A unit too rare to have been fitted stands in as its phone.</summary>
    private Unit Find(Subword unit) =>
        _units.GetValueOrDefault(unit)
        ?? _units[new Subword(SubwordPart.Whole, unit.Phone == Phones.Silence ? unit.After : unit.Phone)];

    private sealed class Unit(int number, ReadOnlyMemory<byte> halves)
    {
        public int Number => number;

        public float[] Gaussians =>
            field ??= Array.ConvertAll(MemoryMarshal.Cast<byte, Half>(halves.ToArray()).ToArray(), value =>
                (float)value
            );
    }
}
