using Anpi.Archive;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>
/// Checks new messages against the watched names. It stores no place of its own: a name that it has not met yet is
/// first searched for in the index, which also finds whatever a kill kept it from noting. For one thread.
/// </summary>
public sealed class Watcher(
    DataFolder data,
    Database database,
    AcousticModel model,
    Judge judge,
    WatchList? list = null
)
{
    private const int KeptNews = 50,
        Batch = 200;

    private readonly WatchList _list = list ?? new(data);
    private readonly Messages _messages = new(database);
    private readonly Searcher _searcher = new(
        data,
        database,
        judge,
        new SearchLimits(Megabytes: 8, Milliseconds: int.MaxValue)
    );
    private List<(Watch Watch, Question Question)> _watched = [];
    private string? _stamp;
    private long _checked;

    public void Check()
    {
        long last = _messages.LastId();
        if (_list.Stamp is var stamp && stamp != _stamp)
        {
            _watched =
            [
                .. _list
                    .All()
                    .Select(watch =>
                        _watched.Find(known =>
                            known.Watch.Id == watch.Id
                            && known.Watch.Name == watch.Name
                            && known.Watch.Since == watch.Since
                        )
                            is { Watch: not null } known
                            ? known
                            : Meet(watch)
                    ),
            ];
            (_checked, _stamp) = (_stamp is null ? last : _checked, stamp);
        }

        for (
            Message[] messages;
            _watched.Count > 0 && _checked < last && (messages = _messages.After(_checked, Batch)).Length > 0;
            _checked = messages[^1].Id
        )
        {
            double hours = Coverage.Searchable(Progress.All(database).Values) / 3600;
            foreach ((Watch watch, Question question) in _watched)
            {
                // Made anew each time: kept for hundreds of names, they would take tens of megabytes.
                PosteriorMatcher[] matchers = judge.Matchers(question);
                Note(
                    watch,
                    messages
                        .Where(watch.Since.Precedes)
                        .Select(message => Match.Best(message, matchers))
                        .OfType<Match>()
                        .SelectMany(match => judge.Rank(question, [match], hours))
                );
            }
        }

        _checked = Math.Max(_checked, last);
    }

    private (Watch, Question) Meet(Watch watch)
    {
        Question question = watch.ToQuestion(model);
        Note(
            watch,
            _searcher
                .Search(question)
                .Hits.Where(hit => watch.Since.Precedes(hit.Message))
                .OrderBy(hit => (hit.Message.Recording, hit.Message.StartMs))
        );
        return (watch, question);
    }

    private void Note(Watch watch, IEnumerable<Hit> hits)
    {
        foreach (Hit hit in hits.Where(hit => hit.Message.HasAudio && hit.IsNews))
        {
            _list.Update(watch.Id, news => With(news, hit));
        }
    }

    private static News[] With(News[] news, Hit hit)
    {
        Message message = hit.Message;
        if (Array.Find(news, item => item.IsAt(message.Recording, message.StartMs)) is { } earlier)
        {
            // The message has grown by its words, after a long pause.
            return message.EndMs > earlier.EndMs + 1000
                ? [.. news.Select(item => item == earlier ? News.Of(hit, played: false) : item)]
                : news;
        }

        bool IsKnownFrom(News item) =>
            (item.Recording == message.Recording && hit.AtMs >= item.StartMs && hit.AtMs < item.EndMs)
            || Repeats.AddsNothing(message.Slots, Posteriorgram.Decode(item.Posteriors, 0));
        return Array.Exists(news, IsKnownFrom)
            ? news
            : [.. news.SkipWhile((item, n) => item.Played && news.Length - n >= KeptNews), News.Of(hit, played: false)];
    }
}
