namespace Anpi.Device;

/// <summary>A question as the microphone took it.</summary>
internal sealed record Utterance(int Turn, float[] Samples, bool Clipped, bool HasSpeech);
