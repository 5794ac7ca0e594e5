namespace Anpi.Device;

/// <summary>A side of a stereo input. Its value is its channel's number.</summary>
public enum Side
{
    Left,
    Right,
}
