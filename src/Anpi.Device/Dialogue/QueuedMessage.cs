namespace Anpi.Device;

/// <summary>One message of an answer's playlist.</summary>
/// <param name="Certain">False for a doubtful message, which is played after a warning.</param>
internal sealed record QueuedMessage(Speech.Broadcast Broadcast, bool Certain);
