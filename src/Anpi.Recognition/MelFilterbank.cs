using Anpi.Audio;
using NAudio.Dsp;

namespace Anpi.Recognition;

/// <summary>The energy of a 25 ms window in triangular bands on the mel scale. For one thread.</summary>
internal sealed class MelFilterbank
{
    public const int Bands = 64;
    public const int WindowSamples = 400;

    private const int FftSize = 512;
    private const double BinHz = (double)Sound.Rate / FftSize;
    private const double LowHz = 60;
    private const double HighHz = 7600;

    // The mel scale is linear below about this frequency, and logarithmic above.
    private const double BreakHz = 700;

    private static readonly float[] Hann = [.. Enumerable.Range(0, WindowSamples).Select(HannAt)];
    private static readonly Triangle[] Triangles = [.. Enumerable.Range(0, Bands).Select(TriangleOf)];

    private readonly FftProcessor _fft = new(FftSize, FftWindowType.None);
    private readonly float[] _windowed = new float[FftSize];
    private readonly Complex[] _spectrum = new Complex[FftSize / 2 + 1];

    public static double CentreHz(int band) =>
        (BreakHz + LowHz) * Math.Pow((BreakHz + HighHz) / (BreakHz + LowHz), (band + 1.0) / (Bands + 1)) - BreakHz;

    public void Measure(ReadOnlySpan<float> samples, Span<float> energies)
    {
        for (int n = 0; n < WindowSamples; n++)
        {
            _windowed[n] = samples[n] * Hann[n];
        }

        _fft.RealForward(_windowed, _spectrum);
        for (int band = 0; band < Bands; band++)
        {
            (int firstBin, float[] weights) = Triangles[band];
            float sum = 0;
            for (int n = 0; n < weights.Length; n++)
            {
                Complex value = _spectrum[firstBin + n];
                sum += weights[n] * (value.X * value.X + value.Y * value.Y);
            }

            energies[band] = sum;
        }
    }

    /// <summary>NAudio's transform divides by its size, so the window multiplies that back.</summary>
    private static float HannAt(int n) => (float)(FftSize * (0.5 - 0.5 * Math.Cos(2 * Math.PI * n / WindowSamples)));

    private static double CornerHz(int corner)
    {
        double lowMel = Math.Log(1 + LowHz / BreakHz);
        double highMel = Math.Log(1 + HighHz / BreakHz);
        double mel = double.Lerp(lowMel, highMel, corner / (Bands + 1.0));
        return BreakHz * (Math.Exp(mel) - 1);
    }

    private static Triangle TriangleOf(int band)
    {
        double low = CornerHz(band) / BinHz;
        double peak = CornerHz(band + 1) / BinHz;
        double high = CornerHz(band + 2) / BinHz;
        float Weight(int bin) => (float)Math.Min((bin - low) / (peak - low), (high - bin) / (high - peak));

        int firstBin = (int)Math.Ceiling(low);
        int bins = (int)high - firstBin + 1;
        return new Triangle(firstBin, [.. Enumerable.Range(firstBin, bins).Select(Weight)]);
    }

    private readonly record struct Triangle(int FirstBin, float[] Weights);
}
