using System.Collections.Concurrent;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>
/// Does the dialogue's slow work, searching and keeping the watch list, away from the thread that reads the button.
/// </summary>
internal sealed class Answerer(
    Storage storage,
    AcousticModel model,
    Judge judge,
    SearchLimits limits,
    LatestText latest,
    Clock clock,
    TimeProvider time,
    Faults faults,
    Action<Event> post
) : IDisposable
{
    private const int MinPhones = 3;
    private const int MinSilenceSamples = Sound.Rate / 2;
    private const int LookAtWatchesMs = 200;
    private const int RetryWarmUpMs = 2000;
    private const int AskAgainMs = 30_000;
    private const long LongAgoMs = long.MinValue / 2;

    private readonly Connection<SearchSession> _connection = new(storage, faults, database => new SearchSession(
        database,
        new Searcher(storage.Data, database, judge, limits, latest) { SoundOnly = true }
    ))
    {
        OnlyReads = true,
    };
    private readonly WatchList _watches = new(storage.Data);
    private readonly BlockingCollection<Action> _jobs = [];
    private readonly Household _household = new(storage.Data, model, judge) { Latest = latest };
    private string? _watchStamp;
    private bool _isWarm;
    private bool _wantsNickname;
    private bool _wantsSameName;
    private long _lastWatchId;
    private long _askedForNameAtMs = LongAgoMs;

    // The only copy of a question's audio, kept until the offer to watch for it is over.
    private LastQuestion? _last;

    /// <summary>Raised with every answer, and how long it took.</summary>
    public event Action<Question, Answer, TimeSpan>? Answered;

    private RequestReader Reader =>
        field ??= new RequestReader(model, judge, new RequestParser(RequestModel.Default), latest, _household);

    public void Ask(Utterance utterance) => _jobs.Add(() => Answer(utterance));

    public void Do(Request request) => _jobs.Add(() => Perform(request));

    public void Round(CancellationToken stop)
    {
        if (!_isWarm)
        {
            _isWarm = _connection.Use(WarmUp);
        }

        int waitMs = _isWarm ? LookAtWatchesMs : RetryWarmUpMs;
        if (_jobs.TryTake(out Action? job, waitMs, stop))
        {
            job();
        }

        TryStore(LookAtWatches);
    }

    public void Dispose() => _connection.Dispose();

    /// <summary>The first question must not be the one that loads the net and compiles the search.</summary>
    private void WarmUp(SearchSession session)
    {
        Question question = Reader.Read(Speaker.Prompt("no-name"));
        session.Searcher.WarmUp(question);
    }

    private void Perform(Request request)
    {
        switch (request)
        {
            case Request.Forget:
                _last = null;
                _wantsNickname = false;
                _wantsSameName = false;
                break;
            case Request.ExpectSameName:
                _wantsSameName = true;
                break;
            case Request.ExpectNickname:
                _wantsNickname = true;
                break;
            case Request.WatchLastName(int turn):
                bool watching = TryWatchLastName();
                post(new Event.Completed(turn, watching));
                break;
            case Request.ClearWatches(int turn):
                bool cleared = TryStore(_watches.Clear);
                post(new Event.Completed(turn, cleared));
                break;
            case Request.MarkPlayed(Announcement announcement):
                TryStore(() => MarkPlayed(announcement));
                break;
        }
    }

    private bool TryWatchLastName()
    {
        if (_last is not { } last)
        {
            return false;
        }

        return TryStore(() =>
        {
            string name = last.Question.Readings[0].Kana;
            float[] spokenName = last.Question.NameIn(last.Voice);
            Watch watch = _watches.Add(name, spokenName, last.Since, last.Played.Items);
            _lastWatchId = watch.Id;
        });
    }

    private bool TryAddNickname(Utterance utterance, Question question)
    {
        float[] nickname = Question.Heard(question.Request!.Slots).NameIn(utterance.Samples);
        bool added = false;
        bool stored = TryStore(() => added = _watches.AddNickname(_lastWatchId, nickname));
        return stored && added;
    }

    private void MarkPlayed(Announcement announcement)
    {
        Excerpt played = announcement.Broadcast.Excerpt;
        News Marked(News item)
        {
            // News that has grown since it was announced is not the same, and stays unheard.
            bool wasPlayed = item.Excerpt == played;
            return wasPlayed ? item with { Played = true } : item;
        }

        _watches.Update(announcement.Watch, news => [.. news.Select(Marked)]);
    }

    private void Answer(Utterance utterance)
    {
        long beganTimestamp = time.GetTimestamp();
        bool succeeded = _connection.Use(session =>
        {
            Event reply = Reply(session, utterance, beganTimestamp);
            post(reply);
        });
        if (!succeeded)
        {
            post(new Event.Completed(utterance.Turn, Succeeded: false));
        }
    }

    private Event Reply(SearchSession session, Utterance utterance, long beganTimestamp)
    {
        Question question = Reader.Read(utterance.Samples);
        NotHeard? reason = WhyUnusable(utterance, question);
        _askedForNameAtMs = reason == NotHeard.NoName ? clock.UptimeMs : LongAgoMs;
        if (reason is not null)
        {
            return new Event.Misheard(utterance.Turn, reason.Value);
        }

        if (_wantsNickname)
        {
            bool added = TryAddNickname(utterance, question);
            return new Event.Completed(utterance.Turn, added);
        }

        if (question.IsOrder)
        {
            return new Event.Ordered(utterance.Turn, question.Intent);
        }

        if (_wantsSameName && _last is { } first)
        {
            return question.Intent == Intent.Search
                ? Search(session, utterance, first.Question.With(question), beganTimestamp)
                : new Event.Misheard(utterance.Turn, NotHeard.NoName);
        }

        return Search(session, utterance, question, beganTimestamp);
    }

    private NotHeard? WhyUnusable(Utterance utterance, Question question)
    {
        if (utterance.Clipped)
        {
            return NotHeard.Clipping;
        }

        int phones = PhoneSlot.BestPhones(question.Request?.Slots ?? []).Length;
        if (phones == 0 && utterance.Samples.Length >= MinSilenceSamples)
        {
            return NotHeard.Silence;
        }

        if (phones < MinPhones)
        {
            return NotHeard.TooShort;
        }

        // Someone who is asked for a name and says the same again may have an odd one, so the second time it is
        // searched for.
        bool lacksName = question is { Intent: Intent.NoName, Familiar: null } && !_wantsNickname;
        bool wasJustAsked = clock.UptimeMs - _askedForNameAtMs <= AskAgainMs;
        return lacksName && !wasJustAsked ? NotHeard.NoName : null;
    }

    private Event.Answered Search(SearchSession session, Utterance utterance, Question question, long beganTimestamp)
    {
        // The bookmark comes first, so that a message that arrives meanwhile is at worst told twice.
        Bookmark since = Bookmark.Now(storage.Data, session.Database);
        Moment? now = question.When is null ? null : clock.Stamp();
        Answer answer = session.Searcher.Search(question, now: now);

        _last = new LastQuestion(utterance.Samples, question, since, answer.Playlist);
        Answered?.Invoke(question, answer, time.GetElapsedTime(beganTimestamp));
        return new Event.Answered(
            utterance.Turn,
            answer.Verdict,
            [.. answer.Playlist.Items.Select(Queued)],
            answer.Coverage,
            answer.Complete,
            answer.Through?.Watch
        )
        {
            Further = [.. answer.Playlist.Further.Select(Queued)],
            AsksAgain = answer.AsksAgain,
        };
    }

    private QueuedMessage Queued(PlaylistItem item) => new(Broadcast(item.Excerpt), item.IsCertain);

    private void LookAtWatches()
    {
        string stamp = _watches.Stamp;
        if (stamp != _watchStamp)
        {
            PostNews();
            _household.Refresh();
            _watchStamp = stamp;
        }
    }

    private void PostNews()
    {
        Watch[] watches = _watches.All();
        IEnumerable<(long Watch, News Item)> unplayed =
            from watch in watches
            from item in watch.News
            where !item.Played && Recording.Of(storage.Data, item.Recording).Holds(item.StartMs)
            select (watch.Id, item);
        IEnumerable<Announcement> waiting = new Chronology(storage.Data)
            .NewestFirst([.. unplayed], news => new SoundPoint(news.Item.Recording, news.Item.StartMs))
            .OrderByDescending(news => news.Item.Certain)
            .Select(news => new Announcement(news.Watch, Broadcast(news.Item.Excerpt), news.Item.Certain));
        post(new Event.WatchesChanged(watches.Length, [.. waiting]));
    }

    private Speech.Broadcast Broadcast(Excerpt excerpt) =>
        new(excerpt, Recording.Of(storage.Data, excerpt.Recording).MomentAt(excerpt.Body.StartMs));

    private bool TryStore(Action change)
    {
        try
        {
            change();
            faults.Clear(this);
            return true;
        }
        catch (Exception error) when (Storage.IsFailure(error) || error is NewerFormatException)
        {
            faults.ReportStorage(this, error);
        }
        catch (BadInputException)
        {
            // The list is full. The box says that it could not keep the name.
        }

        return false;
    }

    private sealed record SearchSession(Database Database, Searcher Searcher);

    private sealed record LastQuestion(float[] Voice, Question Question, Bookmark Since, Playlist Played);
}
