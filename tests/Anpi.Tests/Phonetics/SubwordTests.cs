using Anpi.Phonetics;
using Anpi.Search;

namespace Anpi.Tests;

public class SubwordTests
{
    [Theory]
    [InlineData("i w a t e", (int)SubwordKind.Monophone, "i w a t e")]
    [InlineData("i w a t e", (int)SubwordKind.Triphone, "#-i+w i-w+a w-a+t a-t+e t-e+#")]
    [InlineData("i w a t e", (int)SubwordKind.DemiPhone, "#1i i2w i1w w2a w1a a2t a1t t2e t1e e2#")]
    [InlineData("i w a t e", (int)SubwordKind.Sps, "#i ii iw ww wa aa at tcl tt te ee e#")]
    [InlineData("a k i", (int)SubwordKind.DemiPhone, "#1a a2k a1k k2i k1i i2#")]
    [InlineData("a k i", (int)SubwordKind.Sps, "#a aa ak kcl kk ki ii i#")]
    public void Units_are_those_of_the_papers_table_1_and_figure_3(string phones, int kind, string units) =>
        Assert.Equal(units, string.Join(' ', Subwords.Of(Phones.Parse(phones), (SubwordKind)kind)));

    [Fact]
    public void The_closed_form_of_the_distance_equals_its_integral()
    {
        static double Density(double x, double mean, double variance) =>
            Math.Exp(-(x - mean) * (x - mean) / (2 * variance)) / Math.Sqrt(2 * Math.PI * variance);
        static double Integral(double a, double va, double b, double vb) =>
            Enumerable
                .Range(-2000, 4000)
                .Sum(n => Math.Sqrt(Density(n / 100.0, a, va) * Density(n / 100.0, b, vb)) / 100);
        Assert.Equal(
            -Math.Log(Integral(0.5, 0.25, -1, 2) * Integral(2, 1, 1, 3)),
            AcousticDistance.Bhattacharyya([0.5f, 2, 0.25f, 1], [-1, 1, 2, 3]),
            tolerance: 1e-6
        );
    }

    [Theory]
    [InlineData((int)SubwordKind.Monophone)]
    [InlineData((int)SubwordKind.Triphone)]
    [InlineData((int)SubwordKind.DemiPhone)]
    [InlineData((int)SubwordKind.Sps)]
    public void With_the_shipped_mixtures_m_is_nearer_to_n_than_to_s(int kind)
    {
        double From(string other) =>
            SubwordDp.Distance(
                Subwords.Of(Phones.Parse("a m a"), (SubwordKind)kind),
                Subwords.Of(Phones.Parse(other), (SubwordKind)kind),
                AcousticDistance.Default.Between
            );
        Assert.Equal(0, From("a m a"));
        Assert.InRange(From("a n a"), 1e-3, From("a s a") / 2);
    }

    [Fact]
    public void Continuous_dp_equals_equation_4_taken_literally()
    {
        var random = new Random(1);
        static double D(Subword a, Subword b) => Math.Abs(a.Phone - b.Phone);
        for (int round = 0; round < 200; round++)
        {
            Subword[] Units(int most) =>
                [
                    .. Enumerable
                        .Range(0, random.Next(1, most))
                        .Select(_ => new Subword(SubwordPart.Whole, (byte)random.Next(1, 6))),
                ];
            Subword[] p = Units(7);
            Subword[] q = Units(10);
            double G(int tau, int t)
            {
                if (tau == -1)
                {
                    return 0;
                }

                if (tau < 0 || t < 0)
                {
                    return double.PositiveInfinity;
                }

                return new[]
                {
                    G(tau - 1, t - 1) + 3 * D(p[tau], q[t]),
                    tau < 1
                        ? double.PositiveInfinity
                        : G(tau - 2, t - 1) + 3 * D(p[tau - 1], q[t]) + 3 * D(p[tau], q[t]),
                    t < 1 ? double.PositiveInfinity : G(tau - 1, t - 2) + 2 * D(p[tau], q[t - 1]) + D(p[tau], q[t]),
                }.Min();
            }

            Assert.Equal(
                Enumerable.Range(0, q.Length).Min(t => G(p.Length - 1, t)) / (3 * p.Length),
                SubwordDp.Distance(p, q, D)
            );
        }
    }
}
