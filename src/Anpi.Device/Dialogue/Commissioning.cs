using Anpi.Archive;

namespace Anpi.Device;

/// <summary>
/// Talks a technician through a test of the speaker, button, microphone and radio level, in place of the dialogue.
/// Like that, it is a pure state machine.
/// </summary>
internal sealed class Commissioning
{
    public const int RepeatMs = 8000;
    public const int GiveUpMs = 180_000;

    private const int RepeatRadioMs = RepeatMs / 2;

    // These bound the radio's loudest fifth of a second. A sine at full scale is -3 dB.
    private const double QuietDb = -40;
    private const double LoudDb = -6;

    private Step _step;
    private int _turn = -1;
    private long _dueMs;

    // The last sign that somebody is there: a press, or else the start of the test.
    private long? _attendedAtMs;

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

    /// <summary>The dialogue may take over: the test has ended, or nobody is there for it.</summary>
    public bool IsOver => _step == Step.Over;

    public bool Passed { get; private set; }

    /// <summary>For the log.</summary>
    public string Stage =>
        _step switch
        {
            Step.Over when Passed => "done",
            Step.Over => "left for the next start",
            _ => _step.ToString().ToLowerInvariant(),
        };

    /// <summary>Its turns are negative, so that it and the dialogue never take each other's events.</summary>
    public static bool OwnsTurn(int turn) => turn < 0;

    public static bool IsRight(RadioLevel radio) => radio.Db is > QuietDb and < LoudDb;

    public Request[] Handle(Event happened, Moment now, RadioLevel radio, Fault[] faults)
    {
        if (_attendedAtMs is null || happened is Event.Pressed)
        {
            _attendedAtMs = now.UptimeMs;
        }

        return happened switch
        {
            Event.Tick when now.UptimeMs - _attendedAtMs >= GiveUpMs => Say(Step.Over),
            Event.Tick when now.UptimeMs >= _dueMs => OnDue(radio, faults),
            Event.Pressed when _step is Step.Speaker or Step.Microphone => OnPress(faults),
            Event.Spoken(int turn) when turn == _turn => OnSpoken(now, faults),
            Event.Recorded(Utterance heard) when _step == Step.Listening && heard.Turn == _turn => OnRecorded(
                heard,
                radio,
                faults
            ),
            _ => [],
        };
    }

    /// <summary>The gain that would bring the level nearer; null when the card has no more to give.</summary>
    private static int? BetterGainDb(RadioLevel radio) =>
        radio.Db switch
        {
            <= QuietDb => radio.Gain.HigherDb,
            >= LoudDb => radio.Gain.LowerDb,
            _ => null,
        };

    private static string[] RadioAdvice(double? radioDb, Fault[] faults)
    {
        if (radioDb is not null)
        {
            return [radioDb < LoudDb ? "setup-quiet" : "setup-loud"];
        }

        string[] causes = [.. faults.Where(Faults.StopsRecording).Select(Wording.PromptFor)];
        return causes.Length > 0 ? causes : ["setup-quiet"];
    }

    private Request[] OnDue(RadioLevel radio, Fault[] faults) =>
        _step switch
        {
            Step.Speaker => TestSpeaker(faults),
            Step.Listening => RetryMicrophone(Wording.PromptFor(Fault.NoMicrophone)),
            Step.Microphone => Say(Step.Microphone, Wording.Say("setup-again")),
            Step.Radio => TestRadio(opening: [], radio, faults),
            _ => [],
        };

    private Request[] OnPress(Fault[] faults)
    {
        string[] chime = faults.Contains(Fault.NoMicrophone) ? [] : ["chime-listen"];
        return Say(Step.Chime, Wording.Say(["setup-button", .. chime]));
    }

    private Request[] OnSpoken(Moment now, Fault[] faults)
    {
        switch (_step)
        {
            case Step.Chime:
                int patienceMs = faults.Contains(Fault.NoMicrophone) ? 0 : Dialogue.GiveUpMs;
                _step = Step.Listening;
                _dueMs = now.UptimeMs + patienceMs;
                return [new Request.Listen(_turn, UntilPause: true)];
            case Step.Ending:
                return Say(Step.Over);
            case Step.Radio:
                _dueMs = now.UptimeMs + RepeatRadioMs;
                return [];
            default:
                _dueMs = now.UptimeMs + RepeatMs;
                return [];
        }
    }

    private Request[] OnRecorded(Utterance heard, RadioLevel radio, Fault[] faults)
    {
        if (heard.Clipped)
        {
            return RetryMicrophone("setup-clipping");
        }

        if (!heard.HasSpeech)
        {
            return RetryMicrophone("setup-silence");
        }

        Speech[] echo = [.. Wording.Say("setup-echo"), new Speech.Voice(heard.Samples), .. Wording.Say("setup-radio")];
        return TestRadio(echo, radio, faults);
    }

    private Request[] TestSpeaker(Fault[] faults)
    {
        IEnumerable<Fault> otherFaults = faults.Where(fault => !Faults.StopsRecording(fault));
        return Say(Step.Speaker, Wording.Say(["setup-speaker", .. otherFaults.Select(Wording.PromptFor)]));
    }

    private Request[] RetryMicrophone(string reason) => Say(Step.Microphone, Wording.Say(reason, "setup-again"));

    private Request[] TestRadio(Speech[] opening, RadioLevel radio, Fault[] faults)
    {
        if (IsRight(radio))
        {
            Passed = true;
            return Say(Step.Ending, [.. opening, .. Wording.Say("setup-done")]);
        }

        if (BetterGainDb(radio) is int gainDb)
        {
            return [new SetRadioGain(radio.Station ?? 1, gainDb), .. Say(Step.Radio, opening)];
        }

        string[] advice = [.. Alarm.Naming(radio.Station), .. RadioAdvice(radio.Db, faults)];
        return Say(Step.Radio, [.. opening, .. Wording.Say(advice)]);
    }

    private Request[] Say(Step step, params Speech[] parts)
    {
        _step = step;
        _dueMs = long.MaxValue;
        _turn--;
        return [new Request.Forget(), new Request.Say(_turn, parts)];
    }
}
