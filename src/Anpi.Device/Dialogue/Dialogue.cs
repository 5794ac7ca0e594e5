using Anpi.Archive;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>
/// The whole conversation as a state machine from events to requests; <c>docs/dialogue.md</c> has it as a table.
/// It does no input or output, and its time is the uptime that it is given, so the clock may jump.
/// </summary>
internal sealed class Dialogue
{
    public const int OfferClearMs = 9000;
    public const int ClearHoldMs = 3000;
    public const int OfferMs = 8000;
    public const int NewsEveryMs = 45_000;
    public const int FaultEveryMs = 600_000;
    public const int GiveUpMs = 30_000;
    public const int RememberMs = 300_000;

    private const int MaxRetries = 2;

    private readonly List<Request> _requests = [];
    private Moment _now = null!;
    private int _turn;
    private long _deadlineMs = long.MaxValue;
    private bool _speaking;

    // The question that is being asked, and what to say once a watch or a nickname has been stored.
    private int _retries;
    private bool _forNickname;
    private string _savedPrompt = "";

    // The answer to a first hearing, while the name is asked for once more. It is played if that comes to nothing.
    private Event.Answered? _firstAnswer;

    // The last answer, for the orders that steer it: what was said last, and until when it is remembered.
    private readonly Recital _recital = new();
    private Speech[] _lastSaid = [];
    private long _rememberedUntilMs;
    private bool _mayWatch;

    // False after 「前」 or 「続き」, when the box waits for the next order and does not go on to another message.
    private bool _playsOn;

    // The news for watched names.
    private readonly HashSet<Announcement> _played = [];
    private Announcement[] _news = [];
    private Announcement? _playing;
    private int _watchedNames;
    private long _newsDueMs;

    // What else the box says when it is idle.
    private Alarm[] _faults = [];
    private long _faultsDueMs;
    private string? _notice;
    private bool _announceStart;

    // When the button went down, and whether that press has yet to turn out a tap or a hold.
    private long? _downSinceMs;
    private bool _undecided;

    public State State { get; private set; }

    public Lamp Lamp =>
        State switch
        {
            State.Chime or State.Listening => Lamp.FastBlink,
            _ when _faults.Length > 0 => Lamp.DoubleBlink,
            _ when Waiting is not null => Lamp.SlowBlink,
            _ => Lamp.Steady,
        };

    private Announcement? Waiting => Array.Find(_news, item => !_played.Contains(item));

    private long HeldMs => _now.UptimeMs - (_downSinceMs ?? _now.UptimeMs);

    private bool TapAndHoldDiffer =>
        State switch
        {
            State.Answering or State.PlayingNews => true,
            State.OfferingWatch or State.OfferingNickname or State.OfferingClear => true,
            State.Idle => Waiting is not null,
            _ => false,
        };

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
            case Event.FaultsChanged(Alarm[] faults):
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
            case Event when _firstAnswer is not null && IsNoAnswer(happened):
                OnAnswer(_firstAnswer);
                break;
            case Event.Misheard(int turn, NotHeard reason) when turn == _turn:
                OnMisheard(reason);
                break;
            case Event.Answered { AsksAgain: true } answer when answer.Turn == _turn && _firstAnswer is null:
                _firstAnswer = answer;
                Say(State.AskingAgain, Wording.Say("once-more"));
                break;
            case Event.Answered answer when answer.Turn == _turn:
                OnAnswer(answer);
                break;
            case Event.Ordered(int turn, Intent order) when turn == _turn:
                OnOrder(order);
                break;
            case Event.Completed(int turn, bool succeeded) when turn == _turn:
                OnCompleted(succeeded);
                break;
        }

        return [.. _requests];
    }

    private bool IsNoAnswer(Event reply) =>
        reply switch
        {
            Event.Misheard misheard => misheard.Turn == _turn,
            Event.Ordered ordered => ordered.Turn == _turn,
            Event.Completed completed => completed.Turn == _turn,
            _ => false,
        };

    private void OnTick()
    {
        int holdMs = State == State.OfferingClear ? ClearHoldMs : ButtonTiming.HoldMs;
        if (_undecided && HeldMs >= holdMs)
        {
            _undecided = false;
            OnHold();
        }
        else if (_now.UptimeMs >= _deadlineMs && !_undecided)
        {
            OnTimeout();
        }
        else if (State == State.Idle && !_speaking && !_undecided)
        {
            Remind();
        }
    }

    /// <summary>
    /// Where a tap and a hold mean different things, a press only silences the box until it shows which it is.
    /// </summary>
    private void OnPress()
    {
        _downSinceMs = _now.UptimeMs;
        if (TapAndHoldDiffer)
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
            bool wasHold = HeldMs >= ButtonTiming.HoldMs;
            _requests.Add(wasHold ? new Request.EndNow() : new Request.EndAtPause());
        }

        _downSinceMs = null;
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
        _downSinceMs = _now.UptimeMs;
        Ask(retry: false);
    }

    private void OnTimeout()
    {
        string prompt = State switch
        {
            State.Listening => Wording.PromptFor(Fault.NoMicrophone),
            State.Searching => "cannot-search",
            State.Saving => "watch-failed",
            _ => "chime-done",
        };
        Rest(prompt);
    }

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
                _requests.Add(new Request.Listen(_turn, UntilPause: _downSinceMs is null));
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
        bool mayWantToClear = HeldMs >= OfferClearMs && _watchedNames > 0 && reason != NotHeard.Clipping;
        if (mayWantToClear)
        {
            Say(State.OfferingClear, Wording.Say("offer-clear"));
        }
        else if (_retries < MaxRetries)
        {
            _retries++;
            Say(State.AskingAgain, Wording.Say(Wording.Name(reason)));
        }
        else
        {
            Rest("gave-up");
        }
    }

    private void OnAnswer(Event.Answered answer)
    {
        _firstAnswer = null;
        _recital.Begin(answer.Playlist, answer.Further);
        _playsOn = true;

        // A name that is searched for through the watch list is watched already.
        _mayWatch = answer.Through is null;
        Speech[] cutShort = answer.Complete ? [] : Wording.Say("cut-short");
        Speech[] opening = [.. Wording.Through(answer.Through), .. cutShort];
        if (answer.Playlist.Length > 0)
        {
            int found = answer.Playlist.Count(message => message.Certain);
            Speech[] verdict = found > 0 ? Wording.Found(found) : Wording.Say("maybe");
            PlayNext([.. opening, .. verdict]);
            return;
        }

        Speech[] nothing = answer.Verdict == Verdict.None ? Wording.None(answer.Coverage) : Wording.Say("none-advice");
        // "Not broadcast" means less when the box has not been hearing the radio.
        Speech[] recordingFaults = Wording.Say(Alarm.Prompts(_faults.Where(fault => fault.StopsRecording)));
        Tell([.. opening, .. nothing, .. recordingFaults]);
    }

    /// <summary>The question's sound is gone by now, so no watch is offered afterwards.</summary>
    private void OnOrder(Intent order)
    {
        _mayWatch = false;
        if (_now.UptimeMs >= _rememberedUntilMs)
        {
            OnMisheard(NotHeard.NoName);
            return;
        }

        switch (order)
        {
            case Intent.Again:
                Tell(_lastSaid);
                break;
            case Intent.Earlier or Intent.Later when _recital.HasPlayed:
                Reach(order == Intent.Earlier ? _recital.Earlier() : _recital.Later(), Wording.Name(order));
                break;
            case Intent.Next when _recital.Next(asked: true) is { } next:
                _playsOn = true;
                Play(next, opening: []);
                break;
            default:
                Rest("no-more");
                break;
        }
    }

    private void Reach(Excerpt? excerpt, string prompt)
    {
        _playsOn = false;
        Tell(
            excerpt is null
                ? Wording.Say("not-recorded")
                : [.. Wording.Say(prompt), new Speech.Broadcast(excerpt, When: null)]
        );
    }

    private void OnCompleted(bool succeeded)
    {
        if (!succeeded)
        {
            bool wasSaving = State == State.Saving || _forNickname;
            Rest(wasSaving ? "watch-failed" : "cannot-search");
        }
        else if (State == State.Saving && _savedPrompt == "watching")
        {
            _requests.Add(new Request.Forget());
            Say(State.OfferingNickname, Wording.Say("watching", "offer-nickname"));
        }
        else
        {
            Rest(_savedPrompt);
        }
    }

    private void OnFaults(Alarm[] faults)
    {
        bool hasNewFault = faults.Except(_faults).Any();
        if (hasNewFault)
        {
            _faultsDueMs = 0;
        }

        _faults = faults;
        if (faults.Contains(Fault.NoMicrophone) && State == State.Listening)
        {
            Rest(Wording.PromptFor(Fault.NoMicrophone));
        }
    }

    private void OnWatches(int names, Announcement[] waiting)
    {
        bool hasFreshNews = waiting.Except(_news).Any();
        if (hasFreshNews)
        {
            _newsDueMs = 0;
        }

        _watchedNames = names;
        _news = waiting;
        _played.IntersectWith(waiting);
    }

    private void Remind()
    {
        if (_notice is not null)
        {
            Say(State.Idle, Wording.Say(_notice));
            _notice = null;
        }
        else if (Waiting is not null && _now.UptimeMs >= _newsDueMs)
        {
            _newsDueMs = _now.UptimeMs + NewsEveryMs;
            Say(State.Idle, Wording.Say("chime-news", "news"));
        }
        else if (_faults.Length > 0 && _now.UptimeMs >= _faultsDueMs)
        {
            _faultsDueMs = _now.UptimeMs + FaultEveryMs;
            Say(State.Idle, Wording.Faults(_faults));
        }
        else if (_announceStart && !_faults.Any(fault => fault.StopsRecording))
        {
            _announceStart = false;
            Say(State.Idle, Wording.Say("started"));
        }
    }

    private void Ask(bool retry, bool forNickname = false)
    {
        if (!retry)
        {
            _retries = 0;
        }

        _playing = null;
        _announceStart = false;
        _forNickname = forNickname;
        _savedPrompt = "nickname-saved";
        if (_faults.Contains(Fault.NoMicrophone))
        {
            Rest(Wording.PromptFor(Fault.NoMicrophone), "call-staff");
            return;
        }

        _requests.Add(_firstAnswer is null ? new Request.Forget() : new Request.ExpectSameName());
        if (forNickname)
        {
            _requests.Add(new Request.ExpectNickname());
        }

        Say(State.Chime, Wording.Say("chime-listen"));
    }

    private void PlayNext(Speech[] opening)
    {
        if (_playsOn && _recital.Next(asked: false) is { } next)
        {
            Play(next, opening);
            return;
        }

        string[] further = _recital.HasFurther ? ["further"] : [];
        if (_mayWatch)
        {
            Say(State.OfferingWatch, Wording.Say([.. further, "offer-watch"]));
        }
        else
        {
            Rest([.. further, "chime-done"]);
        }
    }

    /// <summary>A doubtful message is never played without its warning, even when the first warning was skipped.</summary>
    private void Play(QueuedMessage message, Speech[] opening)
    {
        Speech[] introduction = opening.Length > 0 ? opening : Wording.Say(message.Certain ? "next" : "maybe");
        Tell([.. introduction, .. WithItsTime(message.Broadcast)]);
    }

    private Speech[] WithItsTime(Speech.Broadcast broadcast) => [.. Wording.When(broadcast.When, _now), broadcast];

    private void Tell(Speech[] parts, State state = State.Answering)
    {
        _lastSaid = parts;
        _rememberedUntilMs = _now.UptimeMs + RememberMs;
        Say(state, parts);
    }

    /// <summary>
    /// News counts as heard once it has played to its end or been skipped, so a power cut in the middle keeps it.
    /// </summary>
    private void PlayNews()
    {
        bool hasSpeaker = !_faults.Contains(Fault.NoSpeaker);
        if (_playing is not null && hasSpeaker)
        {
            _played.Add(_playing);
            _requests.Add(new Request.MarkPlayed(_playing));
        }

        _playing = Waiting;
        if (_playing is null || !hasSpeaker)
        {
            Rest("chime-done");
            return;
        }

        _recital.Begin([new QueuedMessage(_playing.Broadcast, _playing.Certain)], further: []);
        _recital.Next(asked: false);
        Speech[] introduction = Wording.Say(_playing.Certain ? "news-found" : "maybe");
        Tell([.. introduction, .. WithItsTime(_playing.Broadcast)], State.PlayingNews);
    }

    private void Save(string prompt, Func<int, Request> request)
    {
        _savedPrompt = prompt;
        Enter(State.Saving, GiveUpMs);
        _turn++;
        _requests.Add(request(_turn));
    }

    /// <summary>Ends the conversation, unless an answer is still owed.</summary>
    private void Rest(params string[] prompts)
    {
        if (_firstAnswer is not null)
        {
            OnAnswer(_firstAnswer);
            return;
        }

        _playing = null;
        _requests.Add(new Request.Forget());
        Say(State.Idle, Wording.Say(prompts));
    }

    private void Say(State state, Speech[] parts)
    {
        State = state;
        _deadlineMs = long.MaxValue;
        _speaking = true;
        _turn++;
        _requests.Add(new Request.Say(_turn, parts));
    }

    private void Enter(State state, int timeoutMs)
    {
        State = state;
        _deadlineMs = _now.UptimeMs + timeoutMs;
    }
}
