namespace Anpi.Device;

/// <summary>The job of a sound card.</summary>
internal enum Role
{
    Radio,
    Microphone,
    Speaker,
}
