using System.Collections.Concurrent;
using Anpi.Files;
using Anpi.Recognition;

namespace Anpi.Web;

/// <summary>More is waiting than the page can do soon.</summary>
internal sealed class BusyException : Exception;

/// <summary>
/// The one thread that does the page's slow work, a job at a time and at low priority. However many people ask, they take
/// one core and one budget of memory, and the recording and the button come first.
/// </summary>
internal sealed class WebWorkQueue : IDisposable
{
    private const int MaxWaiting = 64;

    private static readonly TimeSpan NewsInterval = TimeSpan.FromSeconds(2);

    private readonly BlockingCollection<Action> _jobs = new(MaxWaiting);
    private readonly AcousticModel _model = new();
    private readonly Site _site;
    private readonly TimeProvider _time;
    private readonly Thread _thread;
    private ArchiveConnection? _archive;
    private long? _lastLookForNews;

    public WebWorkQueue(Site site, TimeProvider time)
    {
        _site = site;
        _time = time;
        _thread = new Thread(Work) { Name = "web", IsBackground = true };
        _thread.Start();
    }

    private bool IsTimeToLookForNews => _lastLookForNews is not { } last || _time.GetElapsedTime(last) >= NewsInterval;

    /// <param name="abandoned">Work that nobody waits for any more is not begun.</param>
    /// <exception cref="BusyException">The queue is full.</exception>
    public Task<T> Do<T>(Func<ArchiveConnection, T> job, CancellationToken abandoned)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        void Run()
        {
            try
            {
                abandoned.ThrowIfCancellationRequested();
                result.SetResult(job(Connect()));
            }
            catch (Exception error)
            {
                result.SetException(error);
                RecoverFrom(error);
            }
        }

        bool queued = _jobs.TryAdd(Run);
        if (!queued)
        {
            throw new BusyException();
        }

        return result.Task;
    }

    public void Dispose()
    {
        _jobs.CompleteAdding();
        _thread.Join();
        Disconnect();
        _model.Dispose();
    }

    private void Work()
    {
        Device.Worker.SetPriority(Device.Priority.Background);
        while (!_jobs.IsCompleted)
        {
            if (IsTimeToLookForNews)
            {
                LookForNews();
            }

            if (_jobs.TryTake(out Action? job, NewsInterval))
            {
                job();
            }
        }
    }

    private void LookForNews()
    {
        _lastLookForNews = _time.GetTimestamp();
        try
        {
            Connect().Watcher.Check();
        }
        catch (Exception error)
        {
            // Whoever next asks meets the same failure, and is told.
            RecoverFrom(error);
        }
    }

    private ArchiveConnection Connect()
    {
        // A rebuild, in this process or another, puts a new file in the database's place. Or a full card has room again.
        if (_archive is { Database.IsOutdated: true })
        {
            Disconnect();
        }

        _archive ??= new ArchiveConnection(_site, _model);
        return _archive;
    }

    private void RecoverFrom(Exception error)
    {
        bool causedByRequest = error is BadInputException or OperationCanceledException;
        if (!causedByRequest)
        {
            Disconnect();
        }
    }

    private void Disconnect()
    {
        _archive?.Dispose();
        _archive = null;
    }
}
