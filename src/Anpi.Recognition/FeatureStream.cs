using System.Numerics;
using Anpi.Audio;
using NAudio.Dsp;

namespace Anpi.Recognition;

/// <summary>
/// Log-mel features every 10 ms, as in <c>scripts/train/features.py</c>. A frame has the level, and half of the
/// spectral shape, of the two seconds around it removed. It depends on those seconds alone, so any chunking gives
/// the same frames, and so does a stream that is started later.
/// </summary>
public sealed class FeatureStream
{
    public const int Bands = 64,
        Hop = 160,
        PastFrames = 150;
    private const int Window = 400,
        FftSize = 512,
        FutureFrames = 50,
        Ring = 256;
    private const double LowHz = 60,
        HighHz = 7600;

    // NAudio's transform divides by its size; the window multiplies that back.
    private static readonly float[] Hann =
    [
        .. Enumerable.Range(0, Window).Select(n => (float)(FftSize * (0.5 - 0.5 * Math.Cos(2 * Math.PI * n / Window)))),
    ];
    private static readonly (int FirstBin, float[] Weights)[] Triangles =
    [
        .. Enumerable.Range(0, Bands).Select(Triangle),
    ];

    private readonly FftProcessor _fft = new(FftSize, FftWindowType.None);
    private readonly List<float> _samples = [];
    private readonly float[] _energies = new float[Ring * Bands],
        _windowed = new float[FftSize];
    private readonly NAudio.Dsp.Complex[] _spectrum = new NAudio.Dsp.Complex[FftSize / 2 + 1];
    private long _measured,
        _emitted;

    public static double CentreHz(int band) =>
        (700 + LowHz) * Math.Pow((700 + HighHz) / (700 + LowHz), (band + 1.0) / (Bands + 1)) - 700;

    /// <summary>Each frame's energy in each band, with nothing removed.</summary>
    public static float[][] RawEnergies(float[] samples) =>
        new FeatureStream() is var stream
            ?
            [
                .. Enumerable
                    .Range(0, Math.Max(0, (samples.Length - Window) / Hop))
                    .Select(frame =>
                    {
                        float[] energies = new float[Bands];
                        stream.Measure(samples.AsSpan(frame * Hop, Window), energies);
                        return energies;
                    }),
            ]
            : [];

    /// <summary>Appends the frames that are now complete to <paramref name="frames"/>, band after band.</summary>
    public void Push(ReadOnlySpan<float> samples, List<float> frames)
    {
        _samples.AddRange(samples);
        ReadOnlySpan<float> pending = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_samples);
        int at = 0;
        for (; at + Window <= pending.Length; at += Hop)
        {
            Measure(pending.Slice(at, Window), Energies(_measured++));
            if (_measured > FutureFrames)
            {
                Emit(frames);
            }
        }

        _samples.RemoveRange(0, at);
    }

    public void Finish(List<float> frames)
    {
        while (_emitted < _measured)
        {
            Emit(frames);
        }
    }

    private Span<float> Energies(long frame) => _energies.AsSpan((int)(frame % Ring) * Bands, Bands);

    private void Measure(ReadOnlySpan<float> samples, Span<float> energies)
    {
        for (int n = 0; n < Window; n++)
        {
            _windowed[n] = samples[n] * Hann[n];
        }

        _fft.RealForward(_windowed, _spectrum);
        for (int band = 0; band < Bands; band++)
        {
            (int bin, float[] weights) = Triangles[band];
            float sum = 0;
            foreach (float weight in weights)
            {
                NAudio.Dsp.Complex value = _spectrum[bin++];
                sum += weight * (value.X * value.X + value.Y * value.Y);
            }

            energies[band] = sum;
        }
    }

    private void Emit(List<float> frames)
    {
        long first = Math.Max(0, _emitted - PastFrames);
        Span<float> sums = stackalloc float[Bands];
        for (int band = 0; band < Bands; band += Vector<float>.Count)
        {
            Vector<float> sum = Vector<float>.Zero;
            for (long frame = first; frame < _measured; frame++)
            {
                sum += new Vector<float>(_energies, (int)(frame & (Ring - 1)) * Bands + band);
            }

            (sum / (_measured - first)).CopyTo(sums[band..]);
        }

        float level = 0;
        foreach (float mean in sums)
        {
            level += mean / Bands;
        }

        Span<float> energies = Energies(_emitted++);
        for (int band = 0; band < Bands; band++)
        {
            float reference = MathF.Sqrt((sums[band] + 1e-5f * level) * level) + 1e-12f;
            frames.Add((MathF.Log(energies[band] / reference + 1e-4f) + 4) / 3);
        }
    }

    private static (int, float[]) Triangle(int band)
    {
        static double Corner(int n) =>
            700 * (Math.Exp(double.Lerp(Math.Log(1 + LowHz / 700), Math.Log(1 + HighHz / 700), n / (Bands + 1.0))) - 1);
        const double BinHz = (double)Sound.Rate / FftSize;
        double low = Corner(band) / BinHz,
            peak = Corner(band + 1) / BinHz,
            high = Corner(band + 2) / BinHz;
        int first = (int)Math.Ceiling(low);
        return (
            first,
            [
                .. Enumerable
                    .Range(first, (int)high - first + 1)
                    .Select(bin => (float)Math.Min((bin - low) / (peak - low), (high - bin) / (high - peak))),
            ]
        );
    }
}
