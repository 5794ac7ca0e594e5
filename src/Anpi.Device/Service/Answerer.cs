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
internal sealed class Answerer(Storage storage, AcousticModel model, Judge judge, SearchLimits limits, Faults faults, Action<Event> post) : IDisposable
{
    private const int MinPhones = 3, LookAtWatchesMs = 200;

    private readonly Connection<Desk> _connection = new(storage, faults, database => new Desk(database, new Searcher(storage.Data, database, judge, limits)));
    private readonly WatchList _watches = new(storage.Data);
    private readonly BlockingCollection<Action> _jobs = [];
    private string? _watchStamp;
    private bool _warm;

    // The only copy of a question's audio, kept until the offer to watch for it is over.
    private (float[] Voice, Question Question, Bookmark Since, List<Hit> Played)? _last;

    /// <summary>Raised with every answer, and how long it took.</summary>
    public event Action<Question, Answer, TimeSpan>? Answered;

    public void Ask(Utterance utterance) => _jobs.Add(() => Answer(utterance));

    public void Do(Request request) => _jobs.Add(() =>
    {
        switch (request)
        {
            case Request.Forget:
                _last = null;
                break;
            case Request.WatchLastName(int turn):
                post(new Event.Completed(turn, _last is var (voice, question, since, played)
                    && Stored(() => _watches.Add(question.Readings[0].Kana, voice, since, played))));
                break;
            case Request.ClearWatches(int turn):
                post(new Event.Completed(turn, Stored(_watches.Clear)));
                break;
            case Request.MarkPlayed((long watch, Speech.Broadcast broadcast, _)):
                Stored(() => _watches.Update(watch, news => [.. news.Select(item => (item.Recording, item.EndMs) == (broadcast.Recording, broadcast.EndMs) ? item with { Played = true } : item)]));
                break;
        }
    });

    public void Round(CancellationToken stop)
    {
        // The first question must not be the one that loads the net and compiles the search.
        _warm = _warm || _connection.Use(desk => desk.Searcher.Search(Question.Heard(Recogniser.Recognise(model, Speaker.Prompt("next")))));
        if (_jobs.TryTake(out Action? job, _warm ? LookAtWatchesMs : 10 * LookAtWatchesMs, stop))
        {
            job();
        }

        Stored(() =>
        {
            if (_watches.Stamp is var stamp && stamp != _watchStamp)
            {
                PostNews();
                _watchStamp = stamp;
            }
        });
    }

    public void Dispose() => _connection.Dispose();

    private void Answer(Utterance utterance)
    {
        long began = Stopwatch.GetTimestamp();
        PhoneSlot[] slots = Recogniser.Recognise(model, utterance.Samples);
        int phones = PhoneSlot.BestPhones(slots).Length;
        if (utterance.Clipped || phones < MinPhones)
        {
            bool hadTime = utterance.Samples.Length >= Sound.Rate / 2;
            post(new Event.Misheard(utterance.Turn, utterance.Clipped ? NotHeard.Clipping : phones == 0 && hadTime ? NotHeard.Silence : NotHeard.TooShort));
            return;
        }

        var question = Question.Heard(slots);
        bool searched = _connection.Use(desk =>
        {
            // The bookmark comes first, so that a message that arrives meanwhile is at worst told twice.
            (Bookmark since, Answer answer) = (Bookmark.Now(storage.Data, desk.Database), desk.Searcher.Search(question));
            // An imported message has no sound to play, so the box answers from the others.
            answer = answer with { Hits = [.. answer.Hits.Where(hit => hit.Message.HasAudio)] };
            List<Hit> playlist = answer.Playlist();
            _last = (utterance.Samples, question, since, playlist);
            Answered?.Invoke(question, answer, Stopwatch.GetElapsedTime(began));
            post(new Event.Answered(utterance.Turn, answer.Verdict, [.. playlist.Select(hit => Broadcast(hit.Message.Recording, hit.Message.StartMs, hit.Message.EndMs))], answer.Coverage, answer.Complete));
        });
        if (!searched)
        {
            post(new Event.Completed(utterance.Turn, Succeeded: false));
        }
    }

    private void PostNews()
    {
        Watch[] all = _watches.All();
        post(new Event.WatchesChanged(all.Length, [..
            from watch in all
            from item in watch.News
            where !item.Played && File.Exists(Recording.Of(storage.Data, item.Recording).ChunkPath(item.StartMs / Recording.ChunkMs))
            orderby item.Recording descending, item.StartMs descending
            select new Announcement(watch.Id, Broadcast(item.Recording, item.StartMs, item.EndMs), item.Certain)]));
    }

    private Speech.Broadcast Broadcast(long recording, long startMs, long endMs) => new(recording, startMs, endMs, Recording.Of(storage.Data, recording).MomentAt(startMs));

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

    private sealed record Desk(Database Database, Searcher Searcher);
}
