using System.Collections.Concurrent;
using Anpi.Archive;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Web;

/// <summary>More is waiting than the page can do soon.</summary>
internal sealed class BusyException : Exception;

/// <summary>What a piece of the desk's work may use.</summary>
internal sealed record Tools(Database Database, Judge Judge, Searcher Searcher, WordDecoder Decoder);

/// <summary>
/// The one thread that does the page's slow work, a job at a time and at low priority. However many people ask, they take
/// one core and one budget of memory, and the recording and the button come first.
/// </summary>
internal sealed class WebWorkQueue : IDisposable
{
    private const int MaxWaiting = 64,
        LookForNewsMs = 2000;

    private readonly BlockingCollection<Action> _jobs = new(MaxWaiting);
    private readonly Site _site;
    private readonly AcousticModel _model = new();
    private readonly Thread _thread;
    private (Tools Tools, Watcher Watcher)? _open;

    public WebWorkQueue(Site site)
    {
        (_site, _thread) = (site, new Thread(Work) { Name = "desk", IsBackground = true });
        _thread.Start();
    }

    /// <param name="abandoned">Work that nobody waits for any more is not begun.</param>
    public Task<T> Do<T>(Func<Tools, T> job, CancellationToken abandoned)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        void Run()
        {
            try
            {
                abandoned.ThrowIfCancellationRequested();
                result.SetResult(job(Open().Tools));
            }
            catch (Exception error)
            {
                result.SetException(error);
                CloseAfter(error);
            }
        }

        return _jobs.TryAdd(Run) ? result.Task : throw new BusyException();
    }

    public void Dispose()
    {
        _jobs.CompleteAdding();
        _thread.Join();
        _open?.Tools.Database.Dispose();
        _model.Dispose();
    }

    private void Work()
    {
        Device.Worker.SetPriority(Device.Priority.Background);
        for (long due = 0; !_jobs.IsCompleted; )
        {
            try
            {
                if (Environment.TickCount64 >= due)
                {
                    due = Environment.TickCount64 + LookForNewsMs;
                    Open().Watcher.Check();
                }
            }
            catch (Exception error)
            {
                // Whoever next asks meets the same failure, and is told.
                CloseAfter(error);
            }

            if (_jobs.TryTake(out Action? job, LookForNewsMs))
            {
                job();
            }
        }
    }

    /// <summary>A rebuild, in this process or another, puts a new file in the database's place.</summary>
    private (Tools Tools, Watcher Watcher) Open()
    {
        if (_open is not var (tools, _) || tools.Database.HasMoved)
        {
            CloseAfter(null);
            (var database, var judge) = (new Database(_site.Data.Database), new Judge(Calibration.Default));
            _open = (
                new Tools(
                    database,
                    judge,
                    new Searcher(
                        _site.Data,
                        database,
                        judge,
                        _site.Settings.Search with
                        {
                            Megabytes = Math.Max(SearchLimits.LeastMegabytes, _site.Settings.Search.Megabytes / 2),
                        },
                        _site.Latest
                    ),
                    new WordDecoder()
                ),
                new Watcher(_site.Data, database, _model, judge, _site.Visitors)
            );
        }

        return _open.Value;
    }

    private void CloseAfter(Exception? error)
    {
        if (error is not (Files.BadInputException or OperationCanceledException))
        {
            _open?.Tools.Database.Dispose();
            _open = null;
        }
    }
}
