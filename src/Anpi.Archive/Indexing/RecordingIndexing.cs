using Anpi.Recognition;

namespace Anpi.Archive;

/// <summary>Orders the work on one recording's sound: its end first, and then its gaps from the newest back. The caller holds its lock.</summary>
internal sealed class RecordingIndexing(
    Database database,
    AcousticModel model,
    Recording recording,
    NewestFirst order,
    Action<Lull>? heard
) : IDisposable
{
    private const double StepSeconds = 10;

    private GapIndexing? _gap;

    /// <param name="isGrowing">Given for the live recording. Its steps end with its sound, so that the next one need not wait for its gaps.</param>
    /// <returns>After each step the place reached in seconds, or null when it waits for more sound.</returns>
    public IEnumerable<double?> Steps(Func<bool>? isGrowing)
    {
        Progress? progress = Change(ForThisModel);
        if (progress is { Kind: RecordingKind.Radio or RecordingKind.Relayed, Complete: false })
        {
            long endMs = recording.Extent().EndMs;
            bool isLive = isGrowing?.Invoke() == true;
            progress = Change(known => order.SkipAhead(known, endMs, isLive));
        }

        if (progress is { Complete: false })
        {
            foreach (double? step in StepsToEnd(progress, isGrowing))
            {
                yield return step;
            }
        }

        while (isGrowing is null && StepInGap() is double seconds)
        {
            yield return seconds;
        }
    }

    public void Dispose() => _gap?.Dispose();

    private IEnumerable<double?> StepsToEnd(Progress progress, Func<bool>? isGrowing)
    {
        using var indexing = new AudioIndexing(database, model, recording, progress);
        while (true)
        {
            bool mayGrow = isGrowing?.Invoke() == true;
            if (indexing.Advance(StepSeconds))
            {
                yield return indexing.Seconds;
            }
            else if (mayGrow)
            {
                indexing.StoreProvisional();
                heard?.Invoke(new Lull(recording.Id, indexing.Lull));
                yield return StepInGap();
            }
            else
            {
                indexing.Finish();
                yield break;
            }
        }
    }

    /// <returns>The place reached in seconds; null when there is no gap.</returns>
    private double? StepInGap()
    {
        _gap ??= OpenLastGap();
        if (_gap is null)
        {
            return null;
        }

        _gap.Advance(StepSeconds);
        double seconds = _gap.Seconds;
        if (_gap.IsClosed)
        {
            _gap.Dispose();
            _gap = null;
        }

        return seconds;
    }

    private GapIndexing? OpenLastGap()
    {
        if (Progress.Of(database, recording.Id) is not { Gaps.Length: > 0 })
        {
            return null;
        }

        Progress? divided = Change(known => known with { Gaps = order.WithShortLast(known) });
        return divided is { Gaps: [.., Gap last] } ? new GapIndexing(database, model, recording, last) : null;
    }

    /// <summary>An earlier model's messages stay searchable until the new one's take their place.</summary>
    private Progress ForThisModel(Progress progress)
    {
        string models = Indexer.ModelsOf(model);
        if (progress.Model == models)
        {
            return progress;
        }

        return progress with
        {
            Model = models,
            Position = 0,
            Splitter = null,
            Complete = false,
            EndMs = progress.UnbrokenToMs,
            Gaps = [],
            StaleThrough = new Messages(database).LastId(),
        };
    }

    /// <returns>Null when retention has taken the recording.</returns>
    private Progress? Change(Func<Progress, Progress> change)
    {
        Progress? changed = null;
        database.Write(() =>
        {
            Progress? known = Progress.Of(database, recording.Id);
            changed = known is null ? null : change(known);
            if (!ReferenceEquals(changed, known))
            {
                changed!.Save(database);
            }
        });
        return changed;
    }
}
