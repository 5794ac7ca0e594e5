namespace Anpi.Audio;

/// <summary>What the reading of a file has met so far, besides sound.</summary>
public sealed class SoundReport
{
    /// <summary>What was left out, each in words that say how much.</summary>
    public List<string> Omissions { get; } = [];

    /// <inheritdoc cref="SpeechLocator.HasTwoProgrammes"/>
    public bool HasTwoProgrammes { get; internal set; }
}
