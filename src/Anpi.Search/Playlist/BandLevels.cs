using Anpi.Audio;
using NAudio.Dsp;

namespace Anpi.Search;

/// <summary>A sound's level in dB over 60 ms, every 10 ms, in each of the bands that any radio passes.</summary>
/// <param name="Bands">For each band, its frames.</param>
internal sealed record BandLevels(float[][] Bands)
{
    public const int FrameMs = 10;

    // A short vowel lasts about this long, and noise is nearly steady over it.
    private const int AveragedFrames = 6;

    private const int FftSize = 512;
    private const int HopSamples = FrameMs * Sound.SamplesPerMs;

    private static readonly int[] EdgesHz = [250, 400, 560, 750, 950, 1200, 1450, 1750, 2050, 2400, 2800, 3250, 3800];

    public int Frames => Bands[0].Length;

    public static BandLevels Of(float[] sound)
    {
        int frames = Math.Max(0, (sound.Length - FftSize) / HopSamples + 1);
        float[][] bands = [.. EdgesHz.Skip(1).Select(_ => new float[frames])];
        var fft = new FftProcessor(FftSize, FftWindowType.Hann);
        var spectrum = new Complex[FftSize / 2 + 1];
        for (int frame = 0; frame < frames; frame++)
        {
            fft.RealForward(sound.AsSpan(frame * HopSamples, FftSize), spectrum);
            for (int band = 0; band < bands.Length; band++)
            {
                bands[band][frame] = PowerOf(spectrum.AsSpan(BinOf(EdgesHz[band])..BinOf(EdgesHz[band + 1])));
            }
        }

        return new BandLevels(Array.ConvertAll(bands, Averaged));
    }

    public BandLevels Slice(int first, int frames) => new([.. Bands.Select(band => band[first..(first + frames)])]);

    private static int BinOf(int hertz) => hertz * FftSize / Sound.Rate;

    private static float[] Averaged(float[] powers)
    {
        float[] levels = new float[Math.Max(0, powers.Length - AveragedFrames + 1)];
        for (int frame = 0; frame < levels.Length; frame++)
        {
            levels[frame] = 10 * MathF.Log10(powers[frame..(frame + AveragedFrames)].Average());
        }

        return levels;
    }

    private static float PowerOf(ReadOnlySpan<Complex> bins)
    {
        float power = 1e-12f;
        foreach (Complex bin in bins)
        {
            power += bin.X * bin.X + bin.Y * bin.Y;
        }

        return power;
    }
}
