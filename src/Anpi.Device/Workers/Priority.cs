namespace Anpi.Device;

/// <summary>Who gets a busy processor, as a change of niceness.</summary>
public enum Priority
{
    /// <summary>
    /// Sound that waits in memory would be lost at a power cut. Where the system does not allow this, it is the same
    /// as usual.
    /// </summary>
    Recording = -12,
    Usual = 0,

    /// <summary>Work that can wait for the sound and the button.</summary>
    Background = 8,
}
