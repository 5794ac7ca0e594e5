using System.Diagnostics;
using Anpi.Archive;
using Anpi.Index;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>
/// Checks messages against the watched names, by the same search that a question gets. It works for a slice of time, newest
/// messages first, and what is left waits for the next. A message counts as checked only once a search of it was complete
/// and its news is on the card. For one thread.
/// </summary>
public sealed class Watcher
{
    // Up to this many messages are each aligned with the name. More go through the first pass.
    private const int FewMessages = 200;

    private const int PreviewedMessages = 16;

    // Old segments get a fifth of the time, which leaves the card and the processor to live sound and questions.
    private const int RestPerWork = 4;

    private readonly DataFolder _data;

    // In a large archive they also wait at first, because a box that has just started has more urgent things to read.
    private const double LargeHours = 100;
    private static readonly TimeSpan FirstRest = TimeSpan.FromSeconds(30);

    private readonly Database _database;
    private readonly WatchList _list;
    private readonly Messages _messages;
    private readonly Searcher _searcher;
    private readonly WatchQueue _queue;
    private readonly long _madeAtTimestamp = Stopwatch.GetTimestamp();
    private long _restUntilTimestamp;

    public Watcher(
        DataFolder data,
        Database database,
        AcousticModel model,
        Judge judge,
        LatestText latest,
        WatchList? list = null
    )
    {
        _data = data;
        _database = database;
        _list = list ?? new WatchList(data);
        _messages = new Messages(database);
        _searcher = new Searcher(data, database, judge, new SearchLimits(Megabytes: 8), latest) { SoundOnly = true };
        _queue = new WatchQueue(data, _list, _messages, model, latest);
    }

    /// <summary>After this long, a call begins no further search.</summary>
    internal TimeSpan Slice { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How many searches it has made.</summary>
    internal int Searches { get; private set; }

    /// <returns>False when some messages are left for the next call.</returns>
    public bool Check()
    {
        _queue.Refresh();
        if (_queue.Next is not null)
        {
            WorkForSlice();
        }

        _queue.SaveIfDue();
        return _queue.Next is null;
    }

    private void WorkForSlice()
    {
        var slice = new Deadline(Slice);
        var round = new Round(SegmentReader.Stretches(_database), _searcher.Size());
        if (!Preview(round.Size, slice))
        {
            return;
        }

        bool isStarting = round.Size.Hours > LargeHours && Stopwatch.GetElapsedTime(_madeAtTimestamp) < FirstRest;
        bool isResting = isStarting || Stopwatch.GetTimestamp() < _restUntilTimestamp;
        long oldWork = 0;
        while (_queue.Next is { } watched)
        {
            IdRange ids = watched.Next(round.Segments, FewMessages);
            bool isOld = ids.Count > FewMessages && ids.Last <= round.Segments.LastOrDefault().Last;
            if (isOld && isResting)
            {
                return;
            }

            long began = Stopwatch.GetTimestamp();
            TakeTurn(watched, ids, round);
            if (isOld)
            {
                long now = Stopwatch.GetTimestamp();
                oldWork += now - began;
                _restUntilTimestamp = now + RestPerWork * oldWork;
            }

            if (!slice.Allows())
            {
                return;
            }
        }
    }

    /// <summary>
    /// In a rebuild, old sound gets new ids faster than the watches may keep up with. So a watch that is behind sees the
    /// last messages broadcast ahead of their turn.
    /// </summary>
    /// <returns>False when that has used up the slice.</returns>
    private bool Preview(ArchiveSize size, Deadline slice)
    {
        long[] ids = _messages.LastBroadcast(PreviewedMessages);
        long highestId = ids.DefaultIfEmpty().Max();
        Message[]? last = null;
        while (_queue.NextBehind(highestId, PreviewedMessages) is { } watched)
        {
            last ??= [.. ids.Select(_messages.Find).OfType<Message>()];
            Message[] unseen = Array.FindAll(last, message => message.Id > watched.PreviewedId);
            Searches++;
            _queue.CountTurn(watched);
            Note(watched.Watch, _searcher.SearchAmong(unseen, watched.Question, size).Playlist);
            watched.PreviewedId = highestId;
            if (!slice.Allows())
            {
                return false;
            }
        }

        return true;
    }

    private void TakeTurn(Watched watched, IdRange ids, Round round)
    {
        Searches++;
        _queue.CountTurn(watched);
        Answer answer =
            ids.Count <= FewMessages
                ? _searcher.SearchAmong(Load(ids, round), watched.Question, round.Size)
                : _searcher.SearchWithin(ids, watched.Question, round.Size);
        Note(watched.Watch, answer.Playlist);
        if (answer.Complete)
        {
            watched.MarkChecked(ids);
        }
        else
        {
            watched.MarkCrowded(ids, round.Segments);
        }
    }

    private Message[] Load(IdRange ids, Round round)
    {
        if (round.LoadedIds != ids)
        {
            round.Loaded = WithThoseBefore(_messages.In(ids));
            round.LoadedIds = ids;
        }

        return round.Loaded;
    }

    /// <summary>A new message may be the rest of the one before it, whose news then grows.</summary>
    private Message[] WithThoseBefore(Message[] batch)
    {
        IEnumerable<Message> firsts = batch
            .GroupBy(message => message.Recording)
            .Select(same => same.MinBy(message => message.StartMs)!);
        return [.. firsts.Select(_messages.Before).OfType<Message>(), .. batch];
    }

    private void Note(Watch watch, Playlist playlist)
    {
        PlaylistItem[] items =
        [
            .. playlist
                .All.Where(item => item.Hit.IsNews && CameAfter(watch.Since, item.Excerpt))
                .OrderBy(item => (item.Excerpt.Recording, item.Hit.AtMs)),
        ];
        if (items.Length > 0)
        {
            var copies = new Copies(_data);
            _list.Update(watch.Id, known => items.Aggregate(known, (news, item) => News.With(news, item, copies)));
        }
    }

    private bool CameAfter(Bookmark since, Excerpt excerpt) =>
        since.Precedes(excerpt.Recording, excerpt.Body.EndMs)
        || Deliveries.CameAfter(since.Deliveries, Recording.Of(_data, excerpt.Recording), excerpt.Body);

    /// <summary>What the turns of one slice share. Most of them want the same few messages.</summary>
    private sealed record Round(IdRange[] Segments, ArchiveSize Size)
    {
        public IdRange? LoadedIds { get; set; }

        public Message[] Loaded { get; set; } = [];
    }
}
