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
    private const int States = 3;
    private const int Dimensions = 25;
    private const int GaussianSize = 2 * Dimensions;
    private const int UnitHeaderBytes = 5;
    private const int BytesPerValue = 2;

    private static readonly Lazy<AcousticDistance> ShippedOne = new(() =>
        new AcousticDistance(File.ReadAllBytes(Shipped.Path("model/mixtures.bin")))
    );

    private readonly Dictionary<Subword, Unit> _units = [];
    private readonly ConcurrentDictionary<int, float> _distances = new();

    /// <param name="file">For each unit its four bytes and its number of mixtures, then by state and mixture the means and the variances as 16-bit floats.</param>
    public AcousticDistance(byte[] file)
    {
        int at = 0;
        while (at < file.Length)
        {
            ReadOnlySpan<byte> header = file.AsSpan(at, UnitHeaderBytes);
            var subword = new Subword((SubwordPart)header[0], Phone: header[1], Before: header[2], After: header[3]);
            int mixtures = header[4];
            int bodyBytes = States * mixtures * GaussianSize * BytesPerValue;
            _units[subword] = new Unit(_units.Count, file.AsMemory(at + UnitHeaderBytes, bodyBytes));
            at += UnitHeaderBytes + bodyBytes;
        }
    }

    public static AcousticDistance Default => ShippedOne.Value;

    /// <summary>Equation 1, for diagonal Gaussians given as means and then variances.</summary>
    public static double Bhattacharyya(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        double apart = 0;
        double spread = 1;
        int dimensions = a.Length / 2;
        for (int mean = 0; mean < dimensions; mean++)
        {
            int variance = dimensions + mean;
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
        Unit a = Find(p);
        Unit b = Find(q);
        if (a == b)
        {
            return 0;
        }

        int pairKey = Math.Min(a.Number, b.Number) * _units.Count + Math.Max(a.Number, b.Number);
        return _distances.GetOrAdd(pairKey, static (_, pair) => Measure(pair.a.Gaussians, pair.b.Gaussians), (a, b));
    }

    /// <summary>Equations 2 and 3: the nearest pair of Gaussians in each state, averaged over the states.</summary>
    private static float Measure(float[] a, float[] b)
    {
        double total = 0;
        for (int state = 0; state < States; state++)
        {
            total += NearestPair(GaussiansOfState(a, state), GaussiansOfState(b, state));
        }

        return (float)(total / States);
    }

    private static ReadOnlySpan<float> GaussiansOfState(float[] gaussians, int state)
    {
        int size = gaussians.Length / States;
        return gaussians.AsSpan(state * size, size);
    }

    private static double NearestPair(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        double nearest = double.MaxValue;
        for (int j = 0; j < a.Length; j += GaussianSize)
        {
            for (int k = 0; k < b.Length; k += GaussianSize)
            {
                nearest = Math.Min(nearest, Bhattacharyya(a.Slice(j, GaussianSize), b.Slice(k, GaussianSize)));
            }
        }

        return nearest;
    }

    /// <summary>A unit too rare to have been fitted stands in as its phone.</summary>
    private Unit Find(Subword subword)
    {
        if (_units.TryGetValue(subword, out Unit? fitted))
        {
            return fitted;
        }

        byte phone = subword.Phone == Phones.Silence ? subword.After : subword.Phone;
        return _units[new Subword(SubwordPart.Whole, phone)];
    }

    private sealed class Unit(int number, ReadOnlyMemory<byte> stored)
    {
        public int Number => number;

        public float[] Gaussians => field ??= Unpack();

        private float[] Unpack()
        {
            Half[] halves = MemoryMarshal.Cast<byte, Half>(stored.ToArray()).ToArray();
            return Array.ConvertAll(halves, value => (float)value);
        }
    }
}
