using System.Collections.Concurrent;
using System.Diagnostics;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>Does the dialogue's slow work, searching and keeping the watch list, away from the thread that reads the button.</summary>
public sealed class Answerer(
    Storage storage,
    AcousticModel model,
    Judge judge,
    SearchLimits limits,
    LatestText latest,
    Clock clock,
    Faults faults,
    Action<Event> post
) : IDisposable
{
    private const int MinPhones = 3,
        LookAtWatchesMs = 200,
        AskAgainMs = 30_000;

    private readonly Connection<Tools> _connection = new(storage, faults, database => new Tools(
        database,
        new Searcher(storage.Data, database, judge, limits, latest)
    ));
    private readonly WatchList _watches = new(storage.Data);
    private readonly BlockingCollection<Action> _jobs = [];
    private readonly Household _household = new(storage.Data, model, judge);
    private string? _watchStamp;
    private bool _warm,
        _wantsNickname;
    private long _lastWatch,
        _askedForNameAt = long.MinValue / 2;

    // The only copy of a question's audio, kept until the offer to watch for it is over.
    private (float[] Voice, Question Question, Bookmark Since, List<Hit> Played)? _last;

    /// <summary>Raised with every answer, and how long it took.</summary>
    public event Action<Question, Answer, TimeSpan>? Answered;

    private RequestReader Reader =>
        field ??= new RequestReader(model, judge, new RequestParser(RequestModel.Default), latest, _household);

    public void Ask(Utterance utterance) => _jobs.Add(() => Answer(utterance));

    public void Do(Request request) =>
        _jobs.Add(() =>
        {
            switch (request)
            {
                case Request.Forget:
                    (_last, _wantsNickname) = (null, false);
                    break;
                case Request.ExpectNickname:
                    _wantsNickname = true;
                    break;
                case Request.WatchLastName(int turn):
                    post(
                        new Event.Completed(
                            turn,
                            _last is var (voice, question, since, played)
                                && Stored(() =>
                                    _lastWatch = _watches
                                        .Add(question.Readings[0].Kana, question.NameIn(voice), since, played)
                                        .Id
                                )
                        )
                    );
                    break;
                case Request.ClearWatches(int turn):
                    post(new Event.Completed(turn, Stored(_watches.Clear)));
                    break;
                case Request.MarkPlayed((long watch, Speech.Broadcast broadcast, _)):
                    Stored(() =>
                        _watches.Update(watch, news =>
                            [
                                .. news.Select(item =>
                                    (item.Recording, item.EndMs) == (broadcast.Recording, broadcast.EndMs)
                                        ? item with
                                        {
                                            Played = true,
                                        }
                                        : item
                                ),
                            ]
                        )
                    );
                    break;
            }
        });

    public void Round(CancellationToken stop)
    {
        // The first question must not be the one that loads the net and compiles the search.
        _warm = _warm || _connection.Use(tools => tools.Searcher.Search(Reader.Read(Speaker.Prompt("no-name"))));
        if (_jobs.TryTake(out Action? job, _warm ? LookAtWatchesMs : 10 * LookAtWatchesMs, stop))
        {
            job();
        }

        Stored(() =>
        {
            if (_watches.Stamp is var stamp && stamp != _watchStamp)
            {
                PostNews();
                _household.Refresh();
                _watchStamp = stamp;
            }
        });
    }

    public void Dispose() => _connection.Dispose();

    private void Answer(Utterance utterance)
    {
        long began = Stopwatch.GetTimestamp();
        bool done = _connection.Use(tools =>
        {
            Question question = Reader.Read(utterance.Samples);
            if (Unusable(utterance, question) is { } reason)
            {
                post(new Event.Misheard(utterance.Turn, reason));
            }
            else if (_wantsNickname)
            {
                bool kept = false;
                float[] nickname = Question.Heard(question.Request!.Slots).NameIn(utterance.Samples);
                post(
                    new Event.Completed(
                        utterance.Turn,
                        Stored(() => kept = _watches.AddNickname(_lastWatch, nickname)) && kept
                    )
                );
            }
            else
            {
                post(
                    question.Intent is Intent.Again or Intent.Next
                        ? new Event.Ordered(utterance.Turn, question.Intent == Intent.Again)
                        : Search(tools, utterance, question, began)
                );
            }
        });
        if (!done)
        {
            post(new Event.Completed(utterance.Turn, Succeeded: false));
        }
    }

    /// <summary>Someone who is asked for a name and says the same again may have an odd one, so the second time it is searched for.</summary>
    private NotHeard? Unusable(Utterance utterance, Question question)
    {
        int phones = PhoneSlot.BestPhones(question.Request?.Slots ?? []).Length;
        bool asksForName =
            question is { Intent: Intent.NoName, Familiar: null }
            && !_wantsNickname
            && clock.UptimeMs - _askedForNameAt > AskAgainMs;
        NotHeard? reason =
            utterance.Clipped ? NotHeard.Clipping
            : phones == 0 && utterance.Samples.Length >= Sound.Rate / 2 ? NotHeard.Silence
            : phones < MinPhones ? NotHeard.TooShort
            : asksForName ? NotHeard.NoName
            : null;
        _askedForNameAt = reason == NotHeard.NoName ? clock.UptimeMs : long.MinValue / 2;
        return reason;
    }

    private Event.Answered Search(Tools tools, Utterance utterance, Question question, long began)
    {
        // The bookmark comes first, so that a message that arrives meanwhile is at worst told twice.
        (Bookmark since, Answer answer) = (
            Bookmark.Now(storage.Data, tools.Database),
            tools.Searcher.Search(question, now: question.When is null ? null : clock.Stamp())
        );
        // An imported message has no sound to play, so the box answers from the others.
        answer = answer with { Hits = [.. answer.Hits.Where(hit => hit.Message.HasAudio)] };
        List<Hit> playlist = answer.Playlist();
        _last = (utterance.Samples, question, since, playlist);
        Answered?.Invoke(question, answer, Stopwatch.GetElapsedTime(began));
        return new Event.Answered(
            utterance.Turn,
            answer.Verdict,
            [
                .. playlist.Select(hit =>
                    (
                        Broadcast(hit.Message.Recording, hit.Message.StartMs, hit.Message.EndMs),
                        hit.Verdict == Verdict.Found
                    )
                ),
            ],
            answer.Coverage,
            answer.Complete,
            answer.Through?.Watch
        );
    }

    private void PostNews()
    {
        Watch[] all = _watches.All();
        post(
            new Event.WatchesChanged(
                all.Length,
                [
                    .. from watch in all
                    from item in watch.News
                    where
                        !item.Played
                        && File.Exists(
                            Recording.Of(storage.Data, item.Recording).ChunkPath(item.StartMs / Recording.ChunkMs)
                        )
                    orderby item.Recording descending, item.StartMs descending
                    select new Announcement(
                        watch.Id,
                        Broadcast(item.Recording, item.StartMs, item.EndMs),
                        item.Certain
                    ),
                ]
            )
        );
    }

    private Speech.Broadcast Broadcast(long recording, long startMs, long endMs) =>
        new(recording, startMs, endMs, Recording.Of(storage.Data, recording).MomentAt(startMs));

    private bool Stored(Action change)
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

    private sealed record Tools(Database Database, Searcher Searcher);
}
