using System.Numerics;
using System.Runtime.InteropServices;

namespace Anpi.Recognition;

/// <summary>
/// Log-mel features every 10 ms, as in <c>scripts/train/features.py</c>. A frame has the level, and half of the
/// spectral shape, of the two seconds around it removed. It depends on those seconds alone, so any chunking gives
/// the same frames, and so does a stream that is started later.
/// </summary>
public sealed class FeatureStream
{
    public const int Bands = MelFilterbank.Bands;

    private const int HopSamples = 160;
    private const int WindowSamples = MelFilterbank.WindowSamples;
    private const int PastFrames = 150;
    private const int FutureFrames = 50;
    private const int RingFrames = 256;
    private const int RingMask = RingFrames - 1;

    private readonly MelFilterbank _filterbank = new();
    private readonly List<float> _samples = [];
    private readonly float[] _energies = new float[RingFrames * Bands];
    private long _measured;
    private long _emitted;

    public static double CentreHz(int band) => MelFilterbank.CentreHz(band);

    /// <summary>Each frame's energy in each band, with nothing removed.</summary>
    public static float[][] RawEnergies(float[] samples)
    {
        var filterbank = new MelFilterbank();
        int frames = Math.Max(0, (samples.Length - WindowSamples) / HopSamples);
        float[][] energies = new float[frames][];
        for (int frame = 0; frame < frames; frame++)
        {
            energies[frame] = new float[Bands];
            filterbank.Measure(samples.AsSpan(frame * HopSamples, WindowSamples), energies[frame]);
        }

        return energies;
    }

    /// <summary>Appends the frames that are now complete to <paramref name="frames"/>, band after band.</summary>
    public void Push(ReadOnlySpan<float> samples, List<float> frames)
    {
        _samples.AddRange(samples);
        ReadOnlySpan<float> pending = CollectionsMarshal.AsSpan(_samples);
        int at = 0;
        while (at + WindowSamples <= pending.Length)
        {
            _filterbank.Measure(pending.Slice(at, WindowSamples), Energies(_measured));
            _measured++;
            if (_measured > FutureFrames)
            {
                Emit(frames);
            }

            at += HopSamples;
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

    private static int RingOffset(long frame) => (int)(frame & RingMask) * Bands;

    private Span<float> Energies(long frame) => _energies.AsSpan(RingOffset(frame), Bands);

    private void Emit(List<float> frames)
    {
        Span<float> means = stackalloc float[Bands];
        AverageSince(Math.Max(0, _emitted - PastFrames), means);

        float level = 0;
        foreach (float mean in means)
        {
            level += mean / Bands;
        }

        Span<float> energies = Energies(_emitted);
        for (int band = 0; band < Bands; band++)
        {
            // The geometric mean of the band's average and the level removes half of the spectral shape.
            float reference = MathF.Sqrt((means[band] + 1e-5f * level) * level) + 1e-12f;
            float logEnergy = MathF.Log(energies[band] / reference + 1e-4f);
            frames.Add((logEnergy + 4) / 3);
        }

        _emitted++;
    }

    /// <summary>Each band's mean energy, from a frame to the last that was measured.</summary>
    private void AverageSince(long firstFrame, Span<float> means)
    {
        for (int band = 0; band < Bands; band += Vector<float>.Count)
        {
            Vector<float> sum = Vector<float>.Zero;
            for (long frame = firstFrame; frame < _measured; frame++)
            {
                sum += new Vector<float>(_energies, RingOffset(frame) + band);
            }

            Vector<float> mean = sum / (_measured - firstFrame);
            mean.CopyTo(means[band..]);
        }
    }
}
