namespace Anpi.Device;

/// <summary>Another service has the data folder.</summary>
public sealed class AlreadyRunningException(string message) : Exception(message);
