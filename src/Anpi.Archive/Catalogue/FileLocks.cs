namespace Anpi.Archive;

/// <summary>
/// Closing any descriptor of a file drops all of the process's POSIX locks on it. SQLite guards against that among its
/// ordinary connections, but not for a <see cref="FrozenFile"/>, whose closing must therefore wait for theirs.
/// </summary>
internal static class FileLocks
{
    private static readonly Lock Gate = new();
    private static readonly Queue<IDisposable> Waiting = new();
    private static int _holders;

    public static void Hold()
    {
        lock (Gate)
        {
            _holders++;
        }
    }

    public static void Release()
    {
        lock (Gate)
        {
            _holders--;
            CloseWaiting();
        }
    }

    public static void CloseWhenNoneIsHeld(IDisposable connection)
    {
        lock (Gate)
        {
            Waiting.Enqueue(connection);
            CloseWaiting();
        }
    }

    private static void CloseWaiting()
    {
        while (_holders == 0 && Waiting.TryDequeue(out IDisposable? connection))
        {
            connection.Dispose();
        }
    }
}
