namespace Anpi.Device;

/// <summary>What the technician's test knows of a radio's input.</summary>
/// <param name="Db">Null while nothing is being recorded.</param>
/// <param name="Station">Its number; null when it is the only one.</param>
internal readonly record struct RadioLevel(double? Db, RadioGain Gain, int? Station = null);
