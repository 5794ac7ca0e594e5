namespace Anpi.Device;

/// <summary>What the technician's test knows of the radio's input.</summary>
/// <param name="Db">Null while nothing is being recorded.</param>
internal readonly record struct RadioLevel(double? Db, RadioGain Gain);
