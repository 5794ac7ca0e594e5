using System.Collections.Concurrent;
using Anpi.Audio;
using Anpi.Device;

namespace Anpi.Demo;

/// <summary>A radio that gives its sound as fast as it is taken, and then ends.</summary>
internal sealed class FileRadio(IEnumerable<float[]> sound) : ISoundInput
{
    private readonly IEnumerator<float[]> _blocks = sound.GetEnumerator();

    /// <summary>Why it ended early.</summary>
    public Files.BadInputException? Failure { get; private set; }

    public RawBlock? Read()
    {
        try
        {
            return _blocks.MoveNext() ? new RawBlock(_blocks.Current, Sound.Rate, 1) : null;
        }
        catch (Files.BadInputException error)
        {
            Failure = error;
            return null;
        }
    }

    public void Dispose() => _blocks.Dispose();
}

/// <summary>A microphone that hears what it is handed, at once, and nothing in between.</summary>
internal sealed class FileMicrophone : ISoundInput
{
    private readonly ConcurrentQueue<float[]> _blocks = new();

    public bool IsEmpty => _blocks.IsEmpty;

    public void Hear(float[] samples) => Array.ForEach([.. samples.Chunk(Sound.Rate / 50)], _blocks.Enqueue);

    public RawBlock? Read()
    {
        if (!_blocks.TryDequeue(out float[]? block))
        {
            Thread.Sleep(2);
        }

        return new RawBlock(block ?? [], Sound.Rate, 1);
    }

    public void Dispose() { }
}

/// <summary>A speaker that keeps what it plays, and takes no time over it.</summary>
internal sealed class FileSpeaker : ISoundOutput
{
    private readonly ConcurrentQueue<float[]> _blocks = new();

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

/// <summary>A button that the program presses.</summary>
internal sealed class ScriptedPanel : IPanel
{
    public volatile bool Down;

    public bool IsDown(Key key) => key == Key.Main && Down;

    public void Light(bool on) { }

    public void Dispose() { }
}
