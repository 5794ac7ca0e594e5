using System.Runtime.InteropServices;

namespace Anpi.Device;

/// <summary>Who gets a busy processor, as a change of niceness.</summary>
public enum Priority
{
    /// <summary>Sound that waits in memory would be lost at a power cut. Where the system does not allow this, it is the same as usual.</summary>
    Recording = -12,
    Usual = 0,

    /// <summary>Work that can wait for the sound and the button.</summary>
    Background = 8,
}

/// <summary>One of the service's threads. An exception that escapes it ends the process, and systemd starts it again.</summary>
public sealed partial class Worker(string name)
{
    private Thread? _thread;
    private long _lastRound = Environment.TickCount64;

    /// <summary>How long its current round has taken.</summary>
    public TimeSpan Busy => TimeSpan.FromMilliseconds(Environment.TickCount64 - Volatile.Read(ref _lastRound));

    public string Name => name;

    /// <param name="round">Called again and again; it must wait by itself when it has nothing to do.</param>
    /// <param name="end">Called on the thread once it is told to stop.</param>
    public static Worker Start(
        string name,
        Action round,
        Action end,
        CancellationToken stop,
        Priority priority = Priority.Usual
    )
    {
        var worker = new Worker(name);
        worker._thread = new Thread(() =>
        {
            SetPriority(priority);
            try
            {
                for (; !stop.IsCancellationRequested; Volatile.Write(ref worker._lastRound, Environment.TickCount64))
                {
                    round();
                }
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                // A wait was cut short by the stop.
            }

            end();
        })
        {
            Name = name,
            IsBackground = true,
        };
        worker._thread.Start();
        return worker;
    }

    /// <summary>On Linux this changes the priority of the calling thread alone.</summary>
    public static void SetPriority(Priority change) => _ = Nice(change);

    [LibraryImport("libc", EntryPoint = "nice")]
    private static partial int Nice(Priority change);

    /// <summary>A thread stuck in a driver must not keep the service from stopping.</summary>
    public void Join(TimeSpan patience) => _thread!.Join(patience);
}
