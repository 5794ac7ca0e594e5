namespace Anpi.Device;

/// <summary>Why the box asks again. Each has a prompt of its name.</summary>
internal enum NotHeard
{
    Silence,
    Clipping,
    TooShort,
    NoName,
}
