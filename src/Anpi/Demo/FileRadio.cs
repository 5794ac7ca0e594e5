using Anpi.Audio;
using Anpi.Files;

namespace Anpi.Demo;

/// <summary>A radio that gives its sound as fast as it is taken, and then ends.</summary>
internal sealed class FileRadio(IEnumerable<float[]> sound) : ISoundInput
{
    private readonly IEnumerator<float[]> _blocks = sound.GetEnumerator();

    /// <summary>Why it ended early.</summary>
    public BadInputException? Failure { get; private set; }

    public RawBlock? Read()
    {
        try
        {
            return _blocks.MoveNext() ? new RawBlock(_blocks.Current, Sound.Rate, Channels: 1) : null;
        }
        catch (BadInputException error)
        {
            Failure = error;
            return null;
        }
    }

    public void Dispose() => _blocks.Dispose();
}
