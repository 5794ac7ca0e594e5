using Anpi.Archive;
using Anpi.Search;

namespace Anpi.Device;

public enum State
{
    Idle,
    Chime,
    Listening,
    Searching,
    AskingAgain,
    Answering,
    OfferingWatch,
    OfferingNickname,
    OfferingClear,
    Saving,
    PlayingNews,
}

/// <summary>
/// The whole conversation as a state machine from events to requests; <c>docs/dialogue.md</c> has it as a table.
/// It does no input or output, and its time is the uptime that it is given, so the clock may jump.
/// </summary>
public sealed class Dialogue
{
    public const int HoldMs = 600,
        OfferClearMs = 9000,
        ClearHoldMs = 3000,
        OfferMs = 8000,
        NewsEveryMs = 45_000,
        FaultEveryMs = 600_000,
        GiveUpMs = 30_000,
        RememberMs = 300_000;
    private const int MaxRetries = 2;

    private readonly List<Request> _requests = [];
    private readonly Queue<(Speech.Broadcast Broadcast, bool Certain)> _playlist = new();
    private readonly HashSet<Announcement> _played = [];
    private Fault[] _faults = [];
    private Announcement[] _news = [];
    private Announcement? _playing;

    // The last answer, for 「もう一度」 and 「次」: what was said last, and until when it is remembered.
    private Speech[] _lastSaid = [];
    private long _rememberedUntil;
    private bool _mayWatch,
        _forNickname;
    private Moment _now = null!;
    private string _savedPrompt = "";
    private string? _notice;
    private int _turn,
        _retries,
        _watchedNames;
    private long _deadline = long.MaxValue,
        _newsDue,
        _faultsDue;
    private bool _speaking,
        _announceStart;

    // When the button went down, and whether that press has yet to turn out a tap or a hold.
    private long? _downSince;
    private bool _undecided;

    public State State { get; private set; }

    public Lamp Lamp =>
        State is State.Chime or State.Listening ? Lamp.FastBlink
        : _faults.Length > 0 ? Lamp.DoubleBlink
        : Waiting is not null ? Lamp.SlowBlink
        : Lamp.Steady;

    private Announcement? Waiting => Array.Find(_news, item => !_played.Contains(item));

    private long HeldMs => _now.UptimeMs - (_downSince ?? _now.UptimeMs);

    public Request[] Handle(Event happened, Moment now)
    {
        _now = now;
        _requests.Clear();
        switch (happened)
        {
            case Event.Tick:
                OnTick();
                break;
            case Event.Pressed:
                OnPress();
                break;
            case Event.Released:
                OnRelease();
                break;
            case Event.VolumeChanged when State == State.Idle && !_speaking:
                Rest("chime-done");
                break;
            case Event.RecordingBegan:
                _announceStart = true;
                break;
            case Event.Noticed(string prompt):
                _notice = prompt;
                break;
            case Event.FaultsChanged(Fault[] faults):
                OnFaults(faults);
                break;
            case Event.WatchesChanged(int names, Announcement[] waiting):
                OnWatches(names, waiting);
                break;
            case Event.Spoken(int turn) when turn == _turn:
                OnSpoken();
                break;
            case Event.QuestionEnded(int turn) when turn == _turn:
                Enter(State.Searching, GiveUpMs);
                break;
            case Event.Misheard(int turn, NotHeard reason) when turn == _turn:
                OnMisheard(reason);
                break;
            case Event.Answered answer when answer.Turn == _turn:
                OnAnswer(answer);
                break;
            case Event.Ordered(int turn, bool again) when turn == _turn:
                OnOrder(again);
                break;
            case Event.Completed(int turn, bool succeeded) when turn == _turn:
                OnCompleted(succeeded);
                break;
        }

        return [.. _requests];
    }

    private void OnTick()
    {
        if (_undecided && HeldMs >= (State == State.OfferingClear ? ClearHoldMs : HoldMs))
        {
            _undecided = false;
            OnHold();
        }
        else if (_now.UptimeMs >= _deadline && !_undecided)
        {
            OnTimeout();
        }
        else if (State == State.Idle && !_speaking && !_undecided)
        {
            Remind();
        }
    }

    /// <summary>Where a tap and a hold mean different things, a press only silences the box until it shows which it is.</summary>
    private void OnPress()
    {
        _downSince = _now.UptimeMs;
        if (
            State
                is State.Answering
                    or State.OfferingWatch
                    or State.OfferingNickname
                    or State.OfferingClear
                    or State.PlayingNews
            || (State == State.Idle && Waiting is not null)
        )
        {
            _undecided = true;
            Say(State, []);
        }
        else if (State == State.Listening)
        {
            _requests.Add(new Request.EndNow());
        }
        else if (State != State.Chime)
        {
            Ask(retry: false);
        }
    }

    private void OnRelease()
    {
        if (_undecided)
        {
            _undecided = false;
            OnTap();
        }
        else if (State == State.Listening)
        {
            _requests.Add(HeldMs >= HoldMs ? new Request.EndNow() : new Request.EndAtPause());
        }

        _downSince = null;
    }

    private void OnTap()
    {
        switch (State)
        {
            case State.Answering:
                PlayNext([]);
                break;
            case State.OfferingWatch:
                Save("watching", turn => new Request.WatchLastName(turn));
                break;
            case State.OfferingNickname:
                Ask(retry: false, forNickname: true);
                break;
            case State.Idle or State.PlayingNews:
                PlayNews();
                break;
            default:
                Rest("chime-done");
                break;
        }
    }

    private void OnHold()
    {
        if (State == State.OfferingClear)
        {
            Save("cleared", turn => new Request.ClearWatches(turn));
            return;
        }

        // The hold that counts for listening begins at the chime: letting go on hearing it must not end the question.
        _downSince = _now.UptimeMs;
        Ask(retry: false);
    }

    private void OnTimeout() =>
        Rest(
            State switch
            {
                State.Listening => Wording.PromptFor(Fault.NoMicrophone),
                State.Searching => "cannot-search",
                State.Saving => "watch-failed",
                _ => "chime-done",
            }
        );

    private void OnSpoken()
    {
        _speaking = false;
        if (_undecided)
        {
            return;
        }

        switch (State)
        {
            case State.Chime:
                Enter(State.Listening, GiveUpMs);
                _requests.Add(new Request.Listen(_turn, UntilPause: _downSince is null));
                break;
            case State.AskingAgain:
                Ask(retry: true, _forNickname);
                break;
            case State.Answering:
                PlayNext([]);
                break;
            case State.OfferingWatch or State.OfferingNickname or State.OfferingClear:
                Enter(State, OfferMs);
                break;
            case State.PlayingNews:
                PlayNews();
                break;
        }
    }

    private void OnMisheard(NotHeard reason)
    {
        if (HeldMs >= OfferClearMs && _watchedNames > 0 && reason != NotHeard.Clipping)
        {
            Say(State.OfferingClear, Wording.Say("offer-clear"));
        }
        else if (_retries++ < MaxRetries)
        {
            Say(State.AskingAgain, Wording.Say(Wording.PromptFor(reason)));
        }
        else
        {
            Rest("gave-up");
        }
    }

    private void OnAnswer(Event.Answered answer)
    {
        _playlist.Clear();
        Array.ForEach(answer.Playlist, _playlist.Enqueue);
        // A name that is searched for through the watch list is watched already.
        _mayWatch = answer.Through is null;
        Speech[] opening = [.. Wording.Through(answer.Through), .. Wording.Say(answer.Complete ? [] : ["cut-short"])];
        if (answer.Playlist.Length > 0)
        {
            PlayNext([
                .. opening,
                .. answer.Playlist.Count(item => item.Certain) is > 0 and int found
                    ? Wording.Found(found)
                    : Wording.Say("maybe"),
            ]);
            return;
        }

        // "Not broadcast" means less when the box has not been hearing the radio.
        Tell([
            .. opening,
            .. answer.Verdict == Verdict.None ? Wording.None(answer.Coverage) : Wording.Say("none-advice"),
            .. Wording.Say(_faults.Where(Faults.StopsRecording).Select(fault => Wording.PromptFor(fault))),
        ]);
    }

    /// <summary>The question's sound is gone by now, so no watch is offered afterwards.</summary>
    private void OnOrder(bool again)
    {
        _mayWatch = false;
        if (_now.UptimeMs >= _rememberedUntil)
        {
            OnMisheard(NotHeard.NoName);
        }
        else if (again)
        {
            Tell(_lastSaid);
        }
        else if (_playlist.Count > 0)
        {
            PlayNext([]);
        }
        else
        {
            Rest("no-more");
        }
    }

    private void OnCompleted(bool succeeded)
    {
        if (succeeded && State == State.Saving && _savedPrompt == "watching")
        {
            _requests.Add(new Request.Forget());
            Say(State.OfferingNickname, Wording.Say("watching", "offer-nickname"));
        }
        else
        {
            Rest(
                succeeded ? _savedPrompt
                : State == State.Saving || _forNickname ? "watch-failed"
                : "cannot-search"
            );
        }
    }

    private void OnFaults(Fault[] faults)
    {
        _faultsDue = faults.Except(_faults).Any() ? 0 : _faultsDue;
        _faults = faults;
        if (faults.Contains(Fault.NoMicrophone) && State == State.Listening)
        {
            Rest(Wording.PromptFor(Fault.NoMicrophone));
        }
    }

    private void OnWatches(int names, Announcement[] waiting)
    {
        _newsDue = waiting.Except(_news).Any() ? 0 : _newsDue;
        (_watchedNames, _news) = (names, waiting);
        _played.IntersectWith(waiting);
    }

    private void Remind()
    {
        if (_notice is not null)
        {
            Say(State.Idle, Wording.Say(_notice));
            _notice = null;
        }
        else if (Waiting is not null && _now.UptimeMs >= _newsDue)
        {
            _newsDue = _now.UptimeMs + NewsEveryMs;
            Say(State.Idle, Wording.Say("chime-news", "news"));
        }
        else if (_faults.Length > 0 && _now.UptimeMs >= _faultsDue)
        {
            _faultsDue = _now.UptimeMs + FaultEveryMs;
            Say(State.Idle, Wording.Faults(_faults));
        }
        else if (_announceStart && !_faults.Any(Faults.StopsRecording))
        {
            _announceStart = false;
            Say(State.Idle, Wording.Say("started"));
        }
    }

    private void Ask(bool retry, bool forNickname = false)
    {
        (_retries, _playing, _announceStart, _forNickname, _savedPrompt) = (
            retry ? _retries : 0,
            null,
            false,
            forNickname,
            "nickname-saved"
        );
        if (_faults.Contains(Fault.NoMicrophone))
        {
            Rest(Wording.PromptFor(Fault.NoMicrophone), "call-staff");
            return;
        }

        _requests.AddRange(forNickname ? [new Request.Forget(), new Request.ExpectNickname()] : [new Request.Forget()]);
        Say(State.Chime, Wording.Say("chime-listen"));
    }

    /// <summary>A doubtful message is never played without its warning, even when the first warning was skipped.</summary>
    private void PlayNext(Speech[] opening)
    {
        if (_playlist.TryDequeue(out (Speech.Broadcast Broadcast, bool Certain) next))
        {
            Tell([
                .. opening.Length > 0 ? opening : Wording.Say(next.Certain ? "next" : "maybe"),
                .. Wording.When(next.Broadcast.When, _now),
                next.Broadcast,
            ]);
        }
        else if (_mayWatch)
        {
            Say(State.OfferingWatch, Wording.Say("offer-watch"));
        }
        else
        {
            Rest("chime-done");
        }
    }

    private void Tell(Speech[] parts, State state = State.Answering)
    {
        (_lastSaid, _rememberedUntil) = (parts, _now.UptimeMs + RememberMs);
        Say(state, parts);
    }

    /// <summary>News counts as heard once it has played to its end or been skipped, so a power cut in the middle keeps it.</summary>
    private void PlayNews()
    {
        if (_playing is not null && !_faults.Contains(Fault.NoSpeaker))
        {
            _played.Add(_playing);
            _requests.Add(new Request.MarkPlayed(_playing));
        }

        if (_faults.Contains(Fault.NoSpeaker) || (_playing = Waiting) is null)
        {
            Rest("chime-done");
            return;
        }

        _playlist.Clear();
        Tell(
            [
                .. Wording.Say(_playing.Certain ? "news-found" : "maybe"),
                .. Wording.When(_playing.Broadcast.When, _now),
                _playing.Broadcast,
            ],
            State.PlayingNews
        );
    }

    private void Save(string prompt, Func<int, Request> request)
    {
        _savedPrompt = prompt;
        Enter(State.Saving, GiveUpMs);
        _requests.Add(request(++_turn));
    }

    private void Rest(params string[] prompts)
    {
        _playing = null;
        _requests.Add(new Request.Forget());
        Say(State.Idle, Wording.Say(prompts));
    }

    private void Say(State state, Speech[] parts)
    {
        (State, _deadline, _speaking) = (state, long.MaxValue, true);
        _requests.Add(new Request.Say(++_turn, parts));
    }

    private void Enter(State state, int timeoutMs) => (State, _deadline) = (state, _now.UptimeMs + timeoutMs);
}
