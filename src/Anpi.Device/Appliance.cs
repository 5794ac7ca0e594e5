using System.Collections.Concurrent;
using Anpi.Archive;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>The service. It puts the parts together, and gives each its thread.</summary>
public sealed class Appliance : IDisposable
{
    private static readonly TimeSpan WorkerStuckAfter = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan DialogueStuckAfter = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(5);

    private readonly BlockingCollection<Event> _events = [];
    private readonly Edges _edges;
    private readonly Action<string> _log;
    private readonly Storage _storage;
    private readonly AcousticModel _model;
    private readonly Caretaker _caretaker;
    private readonly Librarian _librarian;
    private readonly IndexingLoop _indexing;
    private readonly SegmentMerger _merger;
    private readonly Answerer _answerer;
    private readonly DialogueLoop _dialogue;
    private readonly Supervisor _supervisor;
    private Worker[] _workers = [];
    private Worker[] _stationWorkers = [];

    /// <exception cref="AlreadyRunningException">Another service has the data folder.</exception>
    /// <exception cref="NewerFormatException">A newer release wrote it.</exception>
    public Appliance(Settings settings, Edges edges, Action<string> log, AcousticModel? model = null)
    {
        var data = DataFolder.At(settings.Data);
        _edges = edges;
        _log = log;
        _storage = new Storage(data, log);
        _model = model ?? new AcousticModel();
        Faults = new Faults(log);
        ClaimIfWritable();

        TimeProvider time = edges.Time;
        var judge = new Judge(Calibration.Default);
        Latest = new LatestText(data);
        _librarian = new Librarian(data, settings.ManuscriptFolder, Latest, Faults, log);

        Stations = new Stations(settings, _storage, edges, Faults, log);
        _caretaker = new Caretaker(_storage, settings.MaxBytes, Stations.Open, Faults);
        _indexing = new IndexingLoop(_storage, _model, judge, Latest, Stations, time, Faults);
        _merger = new SegmentMerger(_storage, Faults);
        foreach (Station station in Stations.All)
        {
            station.Recorder.ChunkBegan += _caretaker.Wake;
        }

        _answerer = new Answerer(
            _storage,
            _model,
            judge,
            settings.Search,
            Latest,
            edges.Clock,
            time,
            Faults,
            _events.Add
        );
        Speaker = new Speaker(edges.Speaker, data, settings.Volume, time, Faults, _events.Add);
        Listener = new Listener(edges.Microphone, time, Faults, OnHeard);
        _answerer.Answered += LogAnswer;

        bool needsCommissioning = settings.Commission && !File.Exists(data.Commissioned);
        Commissioning? commissioning = needsCommissioning ? new Commissioning() : null;
        _dialogue = new DialogueLoop(
            _events,
            commissioning,
            Stations,
            Listener,
            _answerer,
            Speaker,
            edges,
            Faults,
            log
        );
        _supervisor = new Supervisor(data, Stations, _dialogue, edges, Faults, _events.Add, log);

        Faults.ReportAll(settings, Fault.BadConfig, settings.Problems);
    }

    /// <summary>Raised with every answer, and how long it took.</summary>
    public event Action<Question, Answer, TimeSpan> Answered
    {
        add => _answerer.Answered += value;
        remove => _answerer.Answered -= value;
    }

    /// <summary>Raised as the speaker starts each part.</summary>
    public event Action<Speech> Playing
    {
        add => Speaker.Playing += value;
        remove => Speaker.Playing -= value;
    }

    public Faults Faults { get; }

    public LatestText Latest { get; }

    public Listener Listener { get; }

    public ServiceReport Report => _supervisor.Report;

    /// <inheritdoc cref="Recorder.DurableSeconds"/>
    public double DurableSeconds => Stations.DurableSeconds;

    /// <inheritdoc cref="Speaker.IsQuiet"/>
    public bool IsQuiet => Speaker.IsQuiet;

    /// <summary>Every radio has ended for good, and all that they gave is searchable.</summary>
    public bool HasCaughtUp => Stations.HaveEnded && DurableSeconds > 0 && _indexing.HasCaughtUp;

    /// <summary>Why a restart might help, or null.</summary>
    public string? Stall
    {
        get
        {
            // A station that is stuck has its own fault, and a restart would interrupt those that are recording.
            IEnumerable<Worker> vital = Stations.IsAnyFlowing ? _workers.Except(_stationWorkers) : _workers;
            Worker? stuck = vital.FirstOrDefault(worker => worker.SinceLastRound > WorkerStuckAfter);
            if (stuck is not null)
            {
                return $"the {stuck.Name} thread is stuck";
            }

            if (_dialogue.SinceLastRound > DialogueStuckAfter)
            {
                return "the dialogue is stuck";
            }

            return _supervisor.Starvation;
        }
    }

    internal Stations Stations { get; }

    internal Speaker Speaker { get; }

    internal State State => _dialogue.State;

    /// <summary>Runs until told to stop, and then closes the recording.</summary>
    public void Run(CancellationToken stop)
    {
        _workers = StartWorkers(stop);
        using (var controls = new Controls(_edges.Panel(Faults), Faults))
        {
            _dialogue.Run(controls, stop);
        }

        foreach (Worker worker in _workers)
        {
            worker.Join(StopPatience);
        }
    }

    /// <summary>After <see cref="Run"/>, true when a worker did not stop in time.</summary>
    public bool HasRunningWorkers => Array.Exists(_workers, worker => worker.IsRunning);

    public void Dispose()
    {
        _storage.Dispose();

        // A worker that outlasted its patience may still be inside the net, and freeing it would crash the process.
        if (!HasRunningWorkers)
        {
            _model.Dispose();
        }
    }

    private void ClaimIfWritable()
    {
        try
        {
            _storage.Claim();
        }
        catch (Exception error) when (Storage.IsFailure(error))
        {
            // The recorder tries again, and reports it.
        }
    }

    private Worker[] StartWorkers(CancellationToken stop)
    {
        Worker Start(string name, Priority priority, Action<CancellationToken> round, Action? end = null) =>
            Worker.Start(name, priority, round, end, _edges.Time, stop);

        Worker[] forCards = _edges.Cards is { } cards ? [Start("cards", Priority.Usual, cards.Round)] : [];
        IEnumerable<Recorder> recorders = Stations.All.Select(station => station.Recorder);
        _stationWorkers =
        [
            .. Stations.Radios.Select(radio => Start("radio", Priority.Recording, radio.Round, radio.Dispose)),
            .. recorders.Select(recorder => Start("recorder", Priority.Recording, _ => recorder.Round(), recorder.End)),
        ];
        return
        [
            .. forCards,
            .. _stationWorkers,
            Start("caretaker", Priority.Background, _caretaker.Round, _caretaker.Dispose),
            Start("archivist", Priority.Background, _indexing.Round, _indexing.Dispose),
            Start("merger", Priority.Background, _merger.Round, _merger.Dispose),
            Start("librarian", Priority.Background, _librarian.Round),
            Start("answerer", Priority.Usual, _answerer.Round, _answerer.Dispose),
            Start("microphone", Priority.Usual, Listener.Round, Listener.Dispose),
            Start("speaker", Priority.Usual, Speaker.Round, Speaker.Dispose),
            Start("supervisor", Priority.Usual, _supervisor.Round),
        ];
    }

    private void OnHeard(Utterance utterance)
    {
        if (Commissioning.OwnsTurn(utterance.Turn))
        {
            _events.Add(new Event.Recorded(utterance));
            return;
        }

        _events.Add(new Event.QuestionEnded(utterance.Turn));
        _answerer.Ask(utterance);
    }

    /// <summary>The log leaves the box in reports, so it never says what was asked.</summary>
    private void LogAnswer(Question question, Answer answer, TimeSpan took)
    {
        string verdict = answer.Verdict.ToString().ToLowerInvariant();
        _log($"answered {verdict} in {took.TotalMilliseconds:F0} ms");
    }
}
