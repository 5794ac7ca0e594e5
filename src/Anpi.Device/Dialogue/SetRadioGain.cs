namespace Anpi.Device;

/// <summary>The technician's test has a station's card turned up or down, for good.</summary>
internal sealed record SetRadioGain(int Station, int GainDb) : Request;
