namespace Anpi.Device;

/// <summary>Where a sound device is now, and how to open it.</summary>
/// <param name="Find">Gives the name to open, or null when the device is not plugged in.</param>
public sealed record Connector<T>(Func<string?> Find, Func<string, T> Open);
