namespace Anpi.Device;

/// <summary>When something last happened, or else when this was made. One thread beats, and any may ask.</summary>
internal sealed class Heartbeat(TimeProvider time)
{
    private long _lastTimestamp = time.GetTimestamp();

    public TimeSpan SinceLast => time.GetElapsedTime(Volatile.Read(ref _lastTimestamp));

    public void Beat() => Volatile.Write(ref _lastTimestamp, time.GetTimestamp());
}
