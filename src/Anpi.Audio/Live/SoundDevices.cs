namespace Anpi.Audio;

/// <summary>A live source, owned by one thread. It throws <see cref="IOException"/> when it is lost, and is then opened anew.</summary>
public interface ISoundInput : IDisposable
{
    /// <summary>How often sound was lost because it was not read in time.</summary>
    int Overruns => 0;

    /// <summary>Waits a few seconds at most. Null when the source has ended for good, which only a file does.</summary>
    RawBlock? Read();
}

/// <summary>A loudspeaker, owned by one thread. It throws <see cref="IOException"/> when it is lost.</summary>
public interface ISoundOutput : IDisposable
{
    /// <summary>Returns once the samples are queued; the queue is a fraction of a second.</summary>
    void Write(float[] samples);

    /// <summary>Returns when everything written has been heard.</summary>
    void Drain();

    /// <summary>Falls silent now.</summary>
    void Drop();
}
