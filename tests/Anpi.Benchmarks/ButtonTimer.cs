using System.Diagnostics;
using Anpi.Demo;
using Anpi.Device;

namespace Anpi.Benchmarks;

/// <summary>Asks the box, and times it from the end of listening to the first sound of its answer.</summary>
internal sealed class ButtonTimer
{
    private readonly FileBox _box;
    private long _asked,
        _firstSound;

    public ButtonTimer(FileBox box)
    {
        _box = box;
        box.Appliance.Speaker.Playing += _ => Interlocked.CompareExchange(ref _firstSound, Stopwatch.GetTimestamp(), 0);
        box.Appliance.Listener.Ended += () => (_asked, _firstSound) = (Stopwatch.GetTimestamp(), 0);
    }

    /// <returns>Milliseconds.</returns>
    public double Ask(float[] question)
    {
        _box.Ask(question);
        _box.WaitFor(() =>
            Interlocked.Read(ref _firstSound) != 0
            && _box.Appliance.Speaker.IsQuiet
            && _box.Appliance.State is State.OfferingWatch or State.Listening or State.Idle
        );
        return Stopwatch.GetElapsedTime(_asked, _firstSound).TotalMilliseconds;
    }
}
