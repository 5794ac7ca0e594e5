using Anpi.Archive;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>
/// Checks new messages against the watched names, by the same search that a question gets. It stores no place of its
/// own: a name that it has not met yet is first searched for in the index, which also finds whatever a kill kept it from
/// noting. For one thread.
/// </summary>
public sealed class Watcher(
    DataFolder data,
    Database database,
    AcousticModel model,
    Judge judge,
    LatestText latest,
    WatchList? list = null
)
{
    private const int BatchMessages = 200;

    private static readonly SearchLimits Limits = new(Megabytes: 8, Milliseconds: int.MaxValue);

    private readonly WatchList _list = list ?? new(data);
    private readonly Messages _messages = new(database);
    private readonly Searcher _searcher = new(data, database, judge, Limits, latest) { SoundOnly = true };
    private List<Watched> _watched = [];
    private string? _stamp;
    private long? _checkedId;

    public void Check()
    {
        long lastId = _messages.LastId();
        _checkedId ??= lastId;
        MeetNewWatches();
        while (
            _watched.Count > 0
            && _checkedId < lastId
            && _messages.After(_checkedId.Value, BatchMessages) is [.., Message last] batch
        )
        {
            Message[] messages = WithThoseBefore(batch);
            foreach (Watched watched in _watched)
            {
                Note(watched.Watch, _searcher.SearchAmong(messages, watched.Question));
            }

            _checkedId = last.Id;
        }

        _checkedId = Math.Max(_checkedId.Value, lastId);
    }

    /// <summary>A new message may be the rest of the one before it, whose news then grows.</summary>
    private Message[] WithThoseBefore(Message[] batch)
    {
        IEnumerable<Message> firsts = batch
            .GroupBy(message => message.Recording)
            .Select(same => same.MinBy(message => message.StartMs)!);
        return [.. firsts.Select(_messages.Before).OfType<Message>(), .. batch];
    }

    private void MeetNewWatches()
    {
        string stamp = _list.Stamp;
        if (stamp != _stamp)
        {
            _watched = [.. _list.All().Select(watch => _watched.Find(known => known.Is(watch)) ?? Meet(watch))];
            _stamp = stamp;
        }
    }

    private Watched Meet(Watch watch)
    {
        Question question = watch.ToQuestion(model);
        Note(watch, _searcher.Search(question).Playlist);
        return new Watched(watch, question);
    }

    private void Note(Watch watch, Playlist playlist)
    {
        PlaylistItem[] items =
        [
            .. playlist
                .All.Where(item =>
                    item.Hit.IsNews && watch.Since.Precedes(item.Excerpt.Recording, item.Excerpt.Body.EndMs)
                )
                .OrderBy(item => (item.Excerpt.Recording, item.Hit.AtMs)),
        ];
        if (items.Length > 0)
        {
            _list.Update(watch.Id, news => items.Aggregate(news, News.With));
        }
    }

    private sealed record Watched(Watch Watch, Question Question)
    {
        /// <summary>A number is given out again once its watch has been removed.</summary>
        public bool Is(Watch other) => Watch.Id == other.Id && Watch.Name == other.Name && Watch.Since == other.Since;
    }
}
