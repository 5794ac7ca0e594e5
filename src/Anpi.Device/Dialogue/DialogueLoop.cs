using System.Collections.Concurrent;
using Anpi.Archive;

namespace Anpi.Device;

/// <summary>Feeds the button and the other threads' events to the dialogue, and hands out its requests.</summary>
/// <param name="commissioning">The technician's test, which comes before the dialogue; null for none.</param>
internal sealed class DialogueLoop(
    BlockingCollection<Event> events,
    Commissioning? commissioning,
    Stations stations,
    Listener listener,
    Answerer answerer,
    Speaker speaker,
    Edges edges,
    Faults faults,
    Action<string> log
)
{
    private const int PollMs = 5;

    private readonly Dialogue _dialogue = new();
    private readonly Heartbeat _rounds = new(edges.Time);
    private Commissioning? _commissioning = commissioning;
    private volatile bool _isCommissioned;
    private Alarm[] _knownFaults = [];
    private bool _toldOfRecording;

    public State State => _dialogue.State;

    /// <summary>The technician's test has passed since the service started.</summary>
    public bool IsCommissioned => _isCommissioned;

    public TimeSpan SinceLastRound => _rounds.SinceLast;

    private Lamp Lamp => _commissioning is null ? _dialogue.Lamp : Lamp.FastBlink;

    public void Run(Controls controls, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            if (edges.Cards is { IsTesting: true } cards)
            {
                StandBy(controls, cards);
            }
            else
            {
                Round(controls);
                AllowCardTest();
            }

            _rounds.Beat();
        }
    }

    /// <summary>
    /// During the technician's test the dialogue keeps up with the world, but has neither the button nor the time.
    /// </summary>
    private static bool IsAboutTheWorld(Event happened) =>
        happened is Event.FaultsChanged or Event.WatchesChanged or Event.RecordingBegan or Event.Noticed;

    /// <summary>While the cards are tested, the test has the button and the dialogue's events wait.</summary>
    private void StandBy(Controls controls, CardKeeper cards)
    {
        Thread.Sleep(PollMs);
        (Event? gesture, _) = controls.Poll(edges.Clock.UptimeMs, Lamp.FastBlink);
        if (gesture is Event.Pressed)
        {
            cards.CountPress();
        }
        else if (gesture is not null)
        {
            // The dialogue may have seen the press that this ends.
            events.Add(gesture);
        }
    }

    private void AllowCardTest()
    {
        if (speaker.IsQuiet && !listener.IsListening)
        {
            edges.Cards?.BeginTestIfDue();
        }
    }

    private void Round(Controls controls)
    {
        // A timed wait on the queue would spin and yield, which on a busy processor takes long enough to miss a tap.
        if (!events.TryTake(out Event? posted))
        {
            Thread.Sleep(PollMs);
        }

        Moment now = edges.Clock.Now;
        // Faults go first: a prompt that ended because the speaker was lost must not count as heard.
        NoticeFaults(now);
        NoticeRecording(now);

        (Event? gesture, int volumeSteps) = controls.Poll(now.UptimeMs, Lamp);
        speaker.ChangeVolume(volumeSteps);
        if (posted is not null)
        {
            Handle(posted, now);
        }

        if (gesture is not null)
        {
            Handle(gesture, now);
        }

        if (volumeSteps != 0)
        {
            Handle(new Event.VolumeChanged(), now);
        }

        Handle(new Event.Tick(), now);
    }

    private void NoticeFaults(Moment now)
    {
        Alarm[] current = faults.Alarms;
        if (!current.SequenceEqual(_knownFaults))
        {
            _knownFaults = current;
            Handle(new Event.FaultsChanged(current), now);
        }
    }

    private void NoticeRecording(Moment now)
    {
        if (!_toldOfRecording && stations.IsAnyRecording)
        {
            _toldOfRecording = true;
            Handle(new Event.RecordingBegan(), now);
        }
    }

    private void Handle(Event happened, Moment now)
    {
        Request[] requests = RequestsFor(happened, now);
        foreach (Request request in requests)
        {
            Dispatch(request);
        }
    }

    private Request[] RequestsFor(Event happened, Moment now)
    {
        if (_commissioning is null || IsAboutTheWorld(happened))
        {
            return _dialogue.Handle(happened, now);
        }

        RadioLevel radio = stations.LevelToTest(edges.Cards);
        IEnumerable<Alarm> alarms = faults.Alarms.Where(alarm =>
            alarm.Station is null || alarm.Station == radio.Station
        );
        Request[] requests = _commissioning.Handle(happened, now, radio, [.. alarms.Select(alarm => alarm.Fault)]);
        if (requests.Length > 0)
        {
            log($"setup: {_commissioning.Stage}");
        }

        _isCommissioned = _commissioning.Passed;
        if (_commissioning.IsOver)
        {
            _commissioning = null;
        }

        return requests;
    }

    private void Dispatch(Request request)
    {
        switch (request)
        {
            case Request.Say say:
                speaker.Say(say);
                break;
            case Request.Listen(int turn, bool untilPause):
                listener.Begin(turn, untilPause);
                log("listening");
                break;
            case SetRadioGain(int station, int gainDb):
                edges.Cards?.SetRadioGain(station, gainDb);
                break;
            case Request.EndAtPause:
                listener.EndAtPause();
                break;
            case Request.EndNow:
                listener.EndNow();
                break;
            case Request.Forget:
                listener.Cancel();
                answerer.Do(request);
                break;
            default:
                answerer.Do(request);
                break;
        }
    }
}
