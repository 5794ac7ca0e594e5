using Anpi.Audio;

namespace Anpi.Device;

/// <summary>
/// Notices that an input which should carry two stations has only one channel. ALSA copies a mono card's sound to both
/// sides, so the box would look well while it recorded one station twice.
/// </summary>
internal sealed class MonoCheck
{
    private const double SecondsForFault = 10;

    private double _sameSeconds;

    public string? Problem =>
        _sameSeconds >= SecondsForFault ? "both sides of the radio input are the same, so it is not stereo" : null;

    public void Add(RawBlock block)
    {
        // Silence is the same on both sides of any input.
        if (InputLevel.Decibels(Sound.Rms(block.Samples)) < Recorder.SilenceDb)
        {
            return;
        }

        float[] left = block.Channel((int)Side.Left).Samples;
        float[] right = block.Channel((int)Side.Right).Samples;
        _sameSeconds = left.AsSpan().SequenceEqual(right) ? _sameSeconds + block.Seconds : 0;
    }
}
