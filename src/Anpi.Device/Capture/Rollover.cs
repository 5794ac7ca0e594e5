using Anpi.Archive;
using Anpi.Audio;

namespace Anpi.Device;

/// <summary>
/// Chooses where a long recording ends and the next begins. No message or list reaches across that cut, so it waits for
/// a pause in which none is being read, and asks for less only as the recording grows. For the recorder's thread.
/// </summary>
/// <param name="dueAfter">The recording's length from which a place is looked for.</param>
internal sealed class Rollover(TimeSpan dueAfter)
{
    public static readonly TimeSpan UsualLength = TimeSpan.FromHours(6);

    // After a break this long a list has lost its heading anyway.
    private const int BreakMs = 30_000;

    // Recognition runs four to eight seconds behind the sound. A lull that ends further back says nothing of the present.
    private const int FreshMs = 10_000;

    private const int PauseMs = 1000;
    private const double PauseBelowPeakDb = 15;
    private const double PeakDecayDbPerMs = 0.001;

    // As multiples of the due length: from the first any pause will do, and at the second the cut is made regardless.
    private const int AnyPauseFrom = 2;
    private const int AnywhereFrom = 4;

    private double _peakDb = InputLevel.FloorDb;
    private double _quietMs;

    /// <summary>Follows the level of the sound that has been written.</summary>
    public void Hear(float[] samples)
    {
        if (samples.Length == 0)
        {
            return;
        }

        double ms = (double)samples.Length / Sound.SamplesPerMs;
        double levelDb = InputLevel.Decibels(Sound.Rms(samples));
        _peakDb = Math.Max(levelDb, _peakDb - PeakDecayDbPerMs * ms);
        bool isQuiet = levelDb < Math.Max(Recorder.SilenceDb, _peakDb - PauseBelowPeakDb);
        _quietMs = isQuiet ? _quietMs + ms : 0;
    }

    /// <param name="lull">What recognition last said of this recording, if anything.</param>
    public bool IsDue(long lengthMs, TimeRange? lull)
    {
        double dueLengths = lengthMs / dueAfter.TotalMilliseconds;
        if (dueLengths < 1)
        {
            return false;
        }

        if (dueLengths >= AnywhereFrom || _quietMs >= BreakMs)
        {
            return true;
        }

        bool isInLull = lull is { LengthMs: >= BreakMs } && lengthMs - lull.Value.EndMs <= FreshMs;
        return _quietMs >= PauseMs && (isInLull || dueLengths >= AnyPauseFrom);
    }
}
