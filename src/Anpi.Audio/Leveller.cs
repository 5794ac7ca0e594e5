using System.Runtime.InteropServices;

namespace Anpi.Audio;

/// <summary>
/// Brings sound to one level before it is stored, since Opus ruins very quiet input. The gain drops ahead of a
/// peak and recovers slowly, so pauses stay quiet. Any chunking gives the same samples.
/// </summary>
/// <param name="lookAheadBlocks">The delay, in tenths of a second; at least 1.</param>
public sealed class Leveller(int lookAheadBlocks)
{
    private const int BlockSamples = Sound.Rate / 10;
    private const float TargetPeak = 0.6f;

    // This is 1 dB a second.
    private const float RecoveryPerBlock = 1.012f;

    // Sound no louder than dither is silence, which is left as it is.
    private const float DitherPeak = 2.5f / Sound.Int16FullScale;

    private readonly List<float> _pending = [];
    private readonly Queue<float> _peaks = new();
    private float _gain;

    public static IEnumerable<float[]> Level(IEnumerable<float[]> blocks)
    {
        var leveller = new Leveller(lookAheadBlocks: 30);
        foreach (float[] block in blocks)
        {
            yield return leveller.Process(block);
        }

        yield return leveller.Finish();
    }

    public float[] Process(ReadOnlySpan<float> samples)
    {
        _pending.AddRange(samples);
        int readyBlocks = Math.Max(0, _pending.Count / BlockSamples - lookAheadBlocks);
        return Release(readyBlocks * BlockSamples);
    }

    public float[] Finish() => Release(_pending.Count);

    private float[] Release(int count)
    {
        Span<float> pending = CollectionsMarshal.AsSpan(_pending);
        for (int at = 0; at < count; at += BlockSamples)
        {
            MeasurePeaksAhead(pending[at..]);
            float peak = _peaks.Max();
            _peaks.Dequeue();
            Amplify(pending.Slice(at, Math.Min(BlockSamples, count - at)), peak);
        }

        float[] released = [.. pending[..count]];
        _pending.RemoveRange(0, count);
        return released;
    }

    /// <summary>Fills the queue with the peaks of the first block and of those within the look-ahead.</summary>
    private void MeasurePeaksAhead(ReadOnlySpan<float> samples)
    {
        while (_peaks.Count <= lookAheadBlocks && _peaks.Count * BlockSamples < samples.Length)
        {
            int start = _peaks.Count * BlockSamples;
            int length = Math.Min(BlockSamples, samples.Length - start);
            _peaks.Enqueue(Sound.Peak(samples.Slice(start, length)));
        }
    }

    /// <summary>Slides the gain across the block, towards the one that suits the coming peak.</summary>
    private void Amplify(Span<float> block, float peak)
    {
        float from = _gain;
        if (peak > DitherPeak)
        {
            float fitting = TargetPeak / peak;
            bool isFirstSound = from == 0;
            if (isFirstSound)
            {
                from = fitting;
            }

            _gain = Math.Min(fitting, from * RecoveryPerBlock);
        }

        if (_gain > 0)
        {
            for (int n = 0; n < block.Length; n++)
            {
                block[n] *= from + (_gain - from) * n / BlockSamples;
            }
        }
    }
}
