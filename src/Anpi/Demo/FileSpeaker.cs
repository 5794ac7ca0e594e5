using System.Collections.Concurrent;
using Anpi.Audio;

namespace Anpi.Demo;

/// <summary>A speaker that keeps what it plays, and takes no time over it.</summary>
internal sealed class FileSpeaker : ISoundOutput
{
    private readonly ConcurrentQueue<float[]> _blocks = new();

    /// <summary>What was played since the last call.</summary>
    public float[] Take()
    {
        float[] sound = Sound.Join(_blocks);
        _blocks.Clear();
        return sound;
    }

    public void Write(float[] samples) => _blocks.Enqueue(samples);

    public void Drain() { }

    public void Drop() { }

    public void Dispose() { }
}
