using Anpi.Archive;

namespace Anpi.Device;

/// <summary>
/// Talks a technician through a test of the speaker, button, microphone and radio level, in place of the dialogue. Like that, it is a
/// pure state machine. Its turns are negative, so that the two never take each other's events.
/// </summary>
internal sealed class Commissioning
{
    public const int RepeatMs = 8000,
        GiveUpMs = 180_000;

    // Of the loudest fifth of a second. A sine at full scale is -3.
    private const double QuietDb = -40,
        LoudDb = -6;

    private enum Step
    {
        Speaker,
        Chime,
        Listening,
        Microphone,
        Radio,
        Ending,
        Over,
    }

    private Step _step;
    private int _turn = -1;
    private long _dueMs,
        _lastSignMs = -1;

    /// <summary>The dialogue may take over: the test has ended, or nobody is there for it.</summary>
    public bool IsOver => _step == Step.Over;

    public bool Passed { get; private set; }

    /// <summary>For the log.</summary>
    public string Stage =>
        IsOver
            ? Passed
                ? "done"
                : "left for the next start"
            : _step.ToString().ToLowerInvariant();

    /// <param name="radioDb">Null while nothing is being recorded.</param>
    public Request[] Handle(Event happened, Moment now, double? radioDb, Fault[] faults)
    {
        _lastSignMs = _lastSignMs < 0 || happened is Event.Pressed ? now.UptimeMs : _lastSignMs;
        Request[] Say(Step step, params Speech[] parts)
        {
            (_step, _dueMs) = (step, long.MaxValue);
            return [new Request.Forget(), new Request.Say(--_turn, parts)];
        }

        Request[] Radio(params Speech[] opening) =>
            radioDb is > QuietDb and < LoudDb && (Passed = true)
                ? Say(Step.Ending, [.. opening, .. Wording.Say("setup-done")])
                : Say(
                    Step.Radio,
                    [
                        .. opening,
                        .. Wording.Say(
                            radioDb is null
                                ? faults
                                    .Where(Faults.StopsRecording)
                                    .Select(fault => Wording.PromptFor(fault))
                                    .DefaultIfEmpty("setup-quiet")
                                : [radioDb < LoudDb ? "setup-quiet" : "setup-loud"]
                        ),
                    ]
                );
        bool isDue = happened is Event.Tick && now.UptimeMs >= _dueMs;
        switch (_step, happened)
        {
            case (_, Event.Tick) when now.UptimeMs - _lastSignMs >= GiveUpMs:
                return Say(Step.Over);
            case (Step.Speaker, Event.Tick) when isDue:
                return Say(
                    Step.Speaker,
                    Wording.Say([
                        "setup-speaker",
                        .. faults
                            .Where(fault => !Faults.StopsRecording(fault))
                            .Select(fault => Wording.PromptFor(fault)),
                    ])
                );
            case (Step.Speaker or Step.Microphone, Event.Pressed):
                return Say(
                    Step.Chime,
                    Wording.Say(
                        faults.Contains(Fault.NoMicrophone) ? ["setup-button"] : ["setup-button", "chime-listen"]
                    )
                );
            case (Step.Chime, Event.Spoken(int turn)) when turn == _turn:
                (_step, _dueMs) = (
                    Step.Listening,
                    now.UptimeMs + (faults.Contains(Fault.NoMicrophone) ? 0 : Dialogue.GiveUpMs)
                );
                return [new Request.Listen(_turn, UntilPause: true)];
            case (Step.Listening, Event.Tick) when isDue:
                return Say(Step.Microphone, Wording.Say(Wording.PromptFor(Fault.NoMicrophone), "setup-again"));
            case (Step.Listening, Event.Recorded(Utterance utterance)) when utterance.Turn == _turn:
                return utterance.Clipped || !utterance.HasSpeech
                    ? Say(
                        Step.Microphone,
                        Wording.Say(utterance.Clipped ? "setup-clipping" : "setup-silence", "setup-again")
                    )
                    : Radio([
                        .. Wording.Say("setup-echo"),
                        new Speech.Voice(utterance.Samples),
                        .. Wording.Say("setup-radio"),
                    ]);
            case (Step.Microphone, Event.Tick) when isDue:
                return Say(Step.Microphone, Wording.Say("setup-again"));
            case (Step.Radio, Event.Tick) when isDue:
                return Radio();
            case (Step.Ending, Event.Spoken(int turn)) when turn == _turn:
                return Say(Step.Over);
            case (_, Event.Spoken(int turn)) when turn == _turn:
                _dueMs = now.UptimeMs + (_step == Step.Radio ? RepeatMs / 2 : RepeatMs);
                break;
        }

        return [];
    }
}
