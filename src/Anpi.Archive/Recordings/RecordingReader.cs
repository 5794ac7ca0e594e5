using Anpi.Audio;
using Anpi.Recognition;

namespace Anpi.Archive;

/// <summary>
/// Reads a recording from a given sample on, and can follow one that is still growing. Whatever is damaged or missing
/// before the last chunk reads as silence, so a bad file never shifts times or blocks what comes after it.
/// </summary>
/// <param name="exact">Decode from the chunk's start, which gives the very samples of an unbroken read.</param>
internal sealed class RecordingReader(Recording recording, long start, bool exact) : IDisposable
{
    private const int WarmUpSamples = Sound.Rate / 4;

    private readonly long _decodeFrom = exact ? 0 : start - WarmUpSamples;
    private OpenedChunk? _open;
    private long _chunk = start / Recording.ChunkSamples;
    private bool _isComplete;

    /// <summary>The number of the next sample.</summary>
    public long Position { get; private set; } = start;

    public long NearestFrame => (Position + Recogniser.SamplesPerFrame / 2) / Recogniser.SamplesPerFrame;

    /// <summary>What has been written so far; call again for more.</summary>
    public IEnumerable<float[]> Available()
    {
        while (true)
        {
            // This is asked before reading, since the chunk may grow and be closed meanwhile.
            _isComplete = _isComplete || HasLaterChunk();
            long first = _chunk * Recording.ChunkSamples;
            long end = first + Recording.ChunkSamples;
            _open ??= recording.OpenChunk(_chunk);
            using IEnumerator<RawBlock>? blocks = _open?.Opus.Blocks(_decodeFrom - first).GetEnumerator();
            while (blocks is not null && MoveNextUnlessDamaged(blocks))
            {
                float[] samples = blocks.Current.Samples;
                long from = first + _open!.Opus.Position - samples.Length;
                long to = Math.Min(end, from + samples.Length);
                if (to > Position)
                {
                    float[] block = Unread(samples, from, to);
                    Position = to;
                    yield return block;
                }
            }

            if (!_isComplete && Position < end)
            {
                yield break;
            }

            while (Position < end)
            {
                float[] silence = new float[Math.Min(Sound.Rate, end - Position)];
                Position += silence.Length;
                yield return silence;
            }

            Dispose();
            _chunk++;
            _isComplete = false;
        }
    }

    public void Dispose()
    {
        _open?.Dispose();
        _open = null;
    }

    /// <summary>
    /// A chunk is complete once a later one exists. Listing the folder gets past missing chunks, but a month's
    /// recording has thousands, so it is done only before a chunk is opened.
    /// </summary>
    private bool HasLaterChunk()
    {
        if (File.Exists(recording.ChunkPath(_chunk + 1)))
        {
            return true;
        }

        return _open is null && recording.Chunks().Any(chunk => chunk > _chunk);
    }

    /// <summary>The sound from <see cref="Position"/> up to <paramref name="to"/>, with silence for any gap before the samples.</summary>
    /// <param name="from">The number of the first of the samples.</param>
    private float[] Unread(float[] samples, long from, long to)
    {
        long gap = Math.Clamp(from - Position, 0, to - Position);
        int firstUnread = (int)Math.Clamp(Position - from, 0, samples.Length);
        int end = (int)Math.Max(0, to - from);
        return [.. new float[gap], .. samples.AsSpan()[firstUnread..end]];
    }

    private static bool MoveNextUnlessDamaged(IEnumerator<RawBlock> blocks)
    {
        try
        {
            return blocks.MoveNext();
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }
}
