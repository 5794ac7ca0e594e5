using System.Runtime.InteropServices;

namespace Anpi.Device;

/// <summary>
/// One of the service's threads. An exception that escapes it ends the process, and systemd starts it again.
/// </summary>
public sealed partial class Worker
{
    private readonly Heartbeat _rounds;
    private Thread? _thread;

    private Worker(string name, TimeProvider time)
    {
        Name = name;
        _rounds = new Heartbeat(time);
    }

    internal string Name { get; }

    /// <summary>How long its current round has taken.</summary>
    internal TimeSpan SinceLastRound => _rounds.SinceLast;

    /// <summary>On Linux this changes the priority of the calling thread alone.</summary>
    public static void SetPriority(Priority change) => _ = Nice(change);

    /// <param name="round">Called again and again; it must wait by itself when it has nothing to do.</param>
    /// <param name="end">Called on the thread once it is told to stop.</param>
    internal static Worker Start(
        string name,
        Priority priority,
        Action<CancellationToken> round,
        Action? end,
        TimeProvider time,
        CancellationToken stop
    )
    {
        var worker = new Worker(name, time);
        void Run()
        {
            SetPriority(priority);
            worker.Repeat(round, stop);
            end?.Invoke();
        }

        worker._thread = new Thread(Run) { Name = name, IsBackground = true };
        worker._thread.Start();
        return worker;
    }

    internal bool IsRunning => _thread!.IsAlive;

    /// <summary>A thread stuck in a driver must not keep the service from stopping.</summary>
    internal void Join(TimeSpan patience) => _thread!.Join(patience);

    [LibraryImport("libc", EntryPoint = "nice")]
    private static partial int Nice(Priority change);

    private void Repeat(Action<CancellationToken> round, CancellationToken stop)
    {
        try
        {
            while (!stop.IsCancellationRequested)
            {
                round(stop);
                _rounds.Beat();
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // A wait was cut short by the stop.
        }
    }
}
