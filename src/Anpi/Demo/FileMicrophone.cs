using System.Collections.Concurrent;
using Anpi.Audio;

namespace Anpi.Demo;

/// <summary>A microphone that hears what it is handed, at once, and nothing in between.</summary>
internal sealed class FileMicrophone : ISoundInput
{
    public const int BlockSamples = Sound.Rate / 50;

    private const int IdleMs = 2;

    private readonly ConcurrentQueue<float[]> _blocks = new();

    public bool IsEmpty => _blocks.IsEmpty;

    public void Hear(float[] samples)
    {
        foreach (float[] block in samples.Chunk(BlockSamples))
        {
            _blocks.Enqueue(block);
        }
    }

    public RawBlock? Read()
    {
        if (!_blocks.TryDequeue(out float[]? block))
        {
            Thread.Sleep(IdleMs);
        }

        return new RawBlock(block ?? [], Sound.Rate, Channels: 1);
    }

    public void Dispose() { }
}
