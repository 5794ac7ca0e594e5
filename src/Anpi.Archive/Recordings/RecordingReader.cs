using Anpi.Audio;

namespace Anpi.Archive;

/// <summary>
/// Reads a recording from a given sample on, and can follow one that is still growing. Whatever is damaged or missing
/// before the last chunk reads as silence, so a bad file never shifts times or blocks what comes after it.
/// </summary>
/// <param name="exact">Decode from the chunk's start, which gives the very samples of an unbroken read.</param>
internal sealed class RecordingReader(Recording recording, long start, bool exact) : IDisposable
{
    private const int WarmUp = Sound.Rate / 4;

    private readonly long _decodeFrom = exact ? 0 : start - WarmUp;
    private (FileStream File, OpusReader Opus, Origin Origin)? _open;
    private long _chunk = start / Recording.ChunkSamples;
    private bool _isComplete;

    /// <summary>The number of the next sample.</summary>
    public long Position { get; private set; } = start;

    /// <summary>What has been written so far; call again for more.</summary>
    public IEnumerable<float[]> Available()
    {
        while (true)
        {
            // Asked before reading: a chunk is complete once a later one exists. The folder is listed only once a chunk,
            // to get past missing ones, since a month's recording has thousands.
            _isComplete =
                _isComplete
                || File.Exists(recording.ChunkPath(_chunk + 1))
                || (_open is null && recording.Chunks().Any(chunk => chunk > _chunk));
            long first = _chunk * Recording.ChunkSamples,
                end = first + Recording.ChunkSamples;
            _open ??= recording.OpenChunk(_chunk);
            using IEnumerator<RawBlock>? blocks = _open?.Opus.Blocks(_decodeFrom - first).GetEnumerator();
            while (blocks is not null && Next(blocks))
            {
                float[] samples = blocks.Current.Samples;
                long from = first + _open!.Value.Opus.Position - samples.Length,
                    to = Math.Min(end, from + samples.Length);
                if (to > Position)
                {
                    float[] block =
                    [
                        .. new float[Math.Clamp(from - Position, 0, to - Position)],
                        .. samples.AsSpan()[
                            (int)Math.Clamp(Position - from, 0, samples.Length)..(int)Math.Max(0, to - from)
                        ],
                    ];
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
            (_chunk, _isComplete) = (_chunk + 1, false);
        }
    }

    public void Dispose()
    {
        _open?.File.Dispose();
        _open = null;
    }

    private static bool Next(IEnumerator<RawBlock> blocks)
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
