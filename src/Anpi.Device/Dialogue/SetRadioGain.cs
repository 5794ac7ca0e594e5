namespace Anpi.Device;

/// <summary>The technician's test has the radio's card turned up or down, for good.</summary>
internal sealed record SetRadioGain(int GainDb) : Request;
