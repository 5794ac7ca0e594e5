using System.Collections.Concurrent;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>Where the appliance meets the world. The box, the demo and the tests differ in these alone.</summary>
/// <param name="Supervise">Called every few seconds, to check parts that raise no events.</param>
public sealed record Edges(
    Connector<ISoundInput> Radio,
    Connector<ISoundInput> Microphone,
    Connector<ISoundOutput> Speaker,
    Func<Faults, IPanel> Panel,
    Clock Clock,
    Action<Faults>? Supervise = null
);

/// <summary>The service: its threads, and the loop that joins the button and their events to the dialogue.</summary>
public sealed class Appliance : IDisposable
{
    private const int PollMs = 5,
        SuperviseMs = 2000,
        MergeMs = 30_000;
    private const string Starved = "no sound is reaching the card";
    private static readonly TimeSpan Stuck = TimeSpan.FromMinutes(15),
        NotRecording = TimeSpan.FromSeconds(20);

    private readonly Edges _edges;
    private readonly Storage _storage;
    private readonly AcousticModel _model;
    private readonly Radio _radio;
    private readonly Caretaker _caretaker;
    private readonly Librarian _librarian;
    private readonly Connection<Archivist> _archivist;
    private readonly Connection<SegmentWriter> _merger;
    private readonly Dialogue _dialogue = new();
    private readonly BlockingCollection<Event> _events = [];
    private readonly Mailbox _mailbox;
    private readonly Action<string> _log;
    private Commissioning? _commissioning;
    private Worker[] _workers = [];
    private long _indexedThrough = -1,
        _loopedAt = Environment.TickCount64;
    private volatile bool _commissioned;

    /// <exception cref="AlreadyRunningException">Another service has the data folder.</exception>
    /// <exception cref="NewerFormatException">A newer release wrote it.</exception>
    public Appliance(Settings settings, Edges edges, Action<string> log, AcousticModel? model = null)
    {
        (_edges, _storage, _model, Faults) = (
            edges,
            new Storage(DataFolder.At(settings.Data), log),
            model ?? new AcousticModel(),
            new Faults(log)
        );
        try
        {
            _storage.Claim();
        }
        catch (Exception error) when (Storage.IsFailure(error))
        {
            // The recorder tries again, and reports it.
        }

        var judge = new Judge(Calibration.Default);
        var latest = Latest = new LatestText(_storage.Data);
        (_log, _commissioning) = (
            log,
            settings.Commission && !File.Exists(_storage.Data.Commissioned) ? new Commissioning() : null
        );
        _librarian = new Librarian(_storage.Data, settings.ManuscriptFolder, latest, Faults, log);
        _mailbox = new Mailbox(_storage.Data);
        _radio = new Radio(edges.Radio, Faults, log);
        Recorder = new Recorder(_radio, _storage, settings.RadioName, edges.Clock, Faults);
        _caretaker = new Caretaker(_storage, settings.MaxMegabytes * 1_000_000L, Faults);
        _archivist = new(_storage, Faults, database => new Archivist(
            _storage.Data,
            database,
            _model,
            judge,
            Recorder,
            Faults
        ));
        _merger = new(_storage, Faults, database => new SegmentWriter(_storage.Data, database));
        Answerer = new Answerer(_storage, _model, judge, settings.Search, latest, edges.Clock, Faults, _events.Add);
        Speaker = new Speaker(edges.Speaker, _storage.Data, settings.Volume, Faults, _events.Add);
        Listener = new Listener(edges.Microphone, Faults, utterance =>
        {
            _events.Add(utterance.Turn < 0 ? new Event.Recorded(utterance) : new Event.QuestionEnded(utterance.Turn));
            if (utterance.Turn >= 0)
            {
                Answerer.Ask(utterance);
            }
        });
        // The log leaves the box in reports, so it never says what was asked.
        Answerer.Answered += (_, answer, took) =>
            log($"answered {answer.Verdict.ToString().ToLowerInvariant()} in {took.TotalMilliseconds:F0} ms");
        Recorder.ChunkBegan += _caretaker.Wake;
        Faults.Report(
            settings,
            Fault.BadConfig,
            settings.Problems.Count == 0 ? null : string.Join("; ", settings.Problems)
        );
    }

    public Faults Faults { get; }

    public LatestText Latest { get; }

    public Recorder Recorder { get; }

    public Listener Listener { get; }

    public Speaker Speaker { get; }

    public Answerer Answerer { get; }

    public State State => _dialogue.State;

    /// <summary>The radio has ended for good, and all that it gave is searchable.</summary>
    public bool HasCaughtUp =>
        _radio.HasEnded
        && Recorder.OpenId == 0
        && Recorder.DurableSeconds > 0
        && Volatile.Read(ref _indexedThrough) == Recorder.ClosedId;

    public ServiceReport Report =>
        new(
            Faults.Current.ToDictionary(report => Wording.Name(report.Fault), report => report.Detail),
            Math.Round(Recorder.LevelDb),
            _radio.Overruns,
            _radio.Gaps,
            Math.Round(_radio.GapSeconds),
            Math.Round(Recorder.DroppedSeconds)
        );

    /// <summary>
    /// Why a restart might help, or null. Sound must be reaching the card, unless the box is already saying why it
    /// is not: restarting does not plug a radio in.
    /// </summary>
    public string? Stall =>
        Array.Find(_workers, worker => worker.Busy > Stuck) is { } stuck ? $"the {stuck.Name} thread is stuck"
        : Environment.TickCount64 - Volatile.Read(ref _loopedAt) > NotRecording.TotalMilliseconds
            ? "the dialogue is stuck"
        : IsStarved ? Starved
        : null;

    private bool IsStarved =>
        !_radio.HasEnded && Recorder.SinceDurable > NotRecording && !_radio.IsMissing && !Recorder.IsFailing;

    /// <summary>Runs until told to stop, and then closes the recording.</summary>
    public void Run(CancellationToken stop)
    {
        _workers =
        [
            Worker.Start("radio", () => _radio.Round(stop), _radio.Dispose, stop, Priority.Recording),
            Worker.Start("recorder", Recorder.Round, Recorder.End, stop, Priority.Recording),
            Worker.Start("caretaker", () => _caretaker.Round(stop), _caretaker.Dispose, stop, Priority.Background),
            Worker.Start("archivist", () => Index(stop), _archivist.Dispose, stop, Priority.Background),
            Worker.Start("merger", () => Merge(stop), _merger.Dispose, stop, Priority.Background),
            Worker.Start("librarian", () => _librarian.Round(stop), () => { }, stop, Priority.Background),
            Worker.Start("answerer", () => Answerer.Round(stop), Answerer.Dispose, stop),
            Worker.Start("microphone", () => Listener.Round(stop), Listener.Dispose, stop),
            Worker.Start("speaker", () => Speaker.Round(stop), Speaker.Dispose, stop),
            Worker.Start("supervisor", () => Supervise(stop), () => { }, stop),
        ];
        using (var controls = new Controls(_edges.Panel(Faults), Faults))
        {
            Converse(controls, stop);
        }

        Array.ForEach(_workers, worker => worker.Join(TimeSpan.FromSeconds(5)));
    }

    public void Dispose()
    {
        _storage.Dispose();
        _model.Dispose();
    }

    private void Converse(Controls controls, CancellationToken stop)
    {
        Fault[] known = [];
        for (
            bool announced = false;
            !stop.IsCancellationRequested;
            Volatile.Write(ref _loopedAt, Environment.TickCount64)
        )
        {
            // A timed wait on the queue would spin and yield, which on a busy processor takes long enough to miss a tap.
            if (!_events.TryTake(out Event? happened))
            {
                Thread.Sleep(PollMs);
            }

            Moment now = _edges.Clock.Now;
            // Faults go first: a prompt that ended because the speaker was lost must not count as heard.
            if (Faults.Current.Select(report => report.Fault).ToArray() is var faults && !faults.SequenceEqual(known))
            {
                Handle(new Event.FaultsChanged(known = faults), now);
            }

            if (!announced && Recorder.OpenId != 0)
            {
                announced = true;
                Handle(new Event.RecordingBegan(), now);
            }

            (Event? gesture, int volumeSteps) = controls.Poll(
                now.UptimeMs,
                _commissioning is null ? _dialogue.Lamp : Lamp.FastBlink
            );
            Speaker.ChangeVolume(volumeSteps);
            foreach (
                Event next in new[]
                {
                    happened,
                    gesture,
                    volumeSteps == 0 ? null : new Event.VolumeChanged(),
                    new Event.Tick(),
                }.OfType<Event>()
            )
            {
                Handle(next, now);
            }
        }
    }

    private void Handle(Event happened, Moment now)
    {
        // During the technician's test the dialogue keeps up with the world, but has neither the button nor the time.
        foreach (
            Request request in _commissioning is null
            || happened is Event.FaultsChanged or Event.WatchesChanged or Event.RecordingBegan or Event.Noticed
                ? _dialogue.Handle(happened, now)
                : Commission(_commissioning, happened, now)
        )
        {
            switch (request)
            {
                case Request.Say say:
                    Speaker.Say(say);
                    break;
                case Request.Listen(int turn, bool untilPause):
                    Listener.Begin(turn, untilPause);
                    _log("listening");
                    break;
                case Request.EndAtPause:
                    Listener.EndAtPause();
                    break;
                case Request.EndNow:
                    Listener.EndNow();
                    break;
                case Request.Forget:
                    Listener.Cancel();
                    Answerer.Do(request);
                    break;
                default:
                    Answerer.Do(request);
                    break;
            }
        }
    }

    private Request[] Commission(Commissioning test, Event happened, Moment now)
    {
        Request[] requests = test.Handle(
            happened,
            now,
            Recorder.OpenId == 0 ? null : Recorder.LevelDb,
            [.. Faults.Current.Select(report => report.Fault)]
        );
        if (requests.Length > 0)
        {
            _log($"setup: {test.Stage}");
        }

        (_commissioning, _commissioned) = (test.IsOver ? null : test, test.Passed);
        return requests;
    }

    private void Index(CancellationToken stop)
    {
        (long closed, bool busy) = (Recorder.ClosedId, true);
        bool worked = _archivist.Use(archivist =>
        {
            if (File.Exists(_storage.Data.RebuildRequest))
            {
                _storage.SetAside(_storage.Generation, damage: null);
                File.Delete(_storage.Data.RebuildRequest);
                return;
            }

            busy = archivist.Step();
        });
        Volatile.Write(ref _indexedThrough, busy ? -1 : closed);
        stop.WaitHandle.WaitOne(
            !worked ? 2000
            : busy ? 0
            : 200
        );
    }

    private void Merge(CancellationToken stop)
    {
        _merger.Use(segments => segments.Maintain(wholeTail: false));
        stop.WaitHandle.WaitOne(MergeMs);
    }

    private void Supervise(CancellationToken stop)
    {
        _edges.Supervise?.Invoke(Faults);
        Faults.Report(this, Fault.CardFailing, IsStarved ? Starved : null);

        try
        {
            _mailbox.Leave(Report, _commissioned);
            foreach (string notice in _mailbox.Notices())
            {
                _log($"notice: {notice}");
                _events.Add(new Event.Noticed(notice), CancellationToken.None);
            }
        }
        catch (Exception error) when (Storage.IsFailure(error))
        {
            // The recorder meets the same failure, and reports it.
        }

        stop.WaitHandle.WaitOne(SuperviseMs);
    }
}
