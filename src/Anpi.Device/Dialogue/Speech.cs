using Anpi.Archive;

namespace Anpi.Device;

/// <summary>Something that the speaker plays.</summary>
public abstract record Speech
{
    /// <summary>A file of <c>device/prompts</c>.</summary>
    public sealed record Prompt(string Name) : Speech;

    /// <summary>Something that was said to the box.</summary>
    public sealed record Voice(float[] Sound) : Speech;

    /// <summary>A message's original audio.</summary>
    public sealed record Broadcast(long Recording, long StartMs, long EndMs, Moment? When) : Speech;
}
