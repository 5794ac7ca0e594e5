namespace Anpi.Audio;

/// <summary>How far a card's volume can be turned.</summary>
public readonly record struct GainRange(double MinDb, double MaxDb);
