using Anpi.Archive;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>Something that the speaker plays.</summary>
public abstract record Speech
{
    /// <summary>A file of <c>device/prompts</c>.</summary>
    public sealed record Prompt(string Name) : Speech;

    /// <summary>Something that was said to the box.</summary>
    public sealed record Voice(float[] Sound) : Speech;

    /// <summary>The original audio of a message or a list.</summary>
    public sealed record Broadcast(Excerpt Excerpt, Moment? When) : Speech;
}
