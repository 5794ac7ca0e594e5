namespace Anpi.Audio;

/// <summary>
/// Brings sound to one level before it is stored, since Opus ruins very quiet input. The gain drops ahead of a
/// peak and recovers slowly, so pauses stay quiet. Any chunking gives the same samples.
/// </summary>
/// <param name="lookAheadBlocks">The delay, in tenths of a second; at least 1.</param>
public sealed class Leveller(int lookAheadBlocks)
{
    private const int Block = Sound.Rate / 10;
    private const float TargetPeak = 0.6f,
        RecoveryPerBlock = 1.012f; // 1 dB a second
    private const float Dither = 2.5f / 32768; // no louder than this is silence, which is left as it is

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
        return Release(Math.Max(0, _pending.Count / Block - lookAheadBlocks) * Block);
    }

    public float[] Finish() => Release(_pending.Count);

    private float[] Release(int count)
    {
        Span<float> all = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_pending);
        for (int at = 0; at < count; at += Block)
        {
            for (
                int next = at + _peaks.Count * Block;
                _peaks.Count <= lookAheadBlocks && next < all.Length;
                next += Block
            )
            {
                _peaks.Enqueue(Sound.Peak(all.Slice(next, Math.Min(Block, all.Length - next))));
            }

            float peak = _peaks.Max(),
                from = _gain;
            _peaks.Dequeue();
            if (peak > Dither)
            {
                _gain = from == 0 ? from = TargetPeak / peak : Math.Min(TargetPeak / peak, from * RecoveryPerBlock);
            }

            for (int n = 0; _gain > 0 && n < Math.Min(Block, count - at); n++)
            {
                all[at + n] *= from + (_gain - from) * n / Block;
            }
        }

        float[] released = [.. all[..count]];
        _pending.RemoveRange(0, count);
        return released;
    }
}
