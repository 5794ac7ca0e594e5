using Anpi.Archive;

namespace Anpi.Device;

/// <summary>One station in the running service: its parts, and how it is doing. Any thread may ask.</summary>
/// <param name="radio">It may be shared with the station on the input's other side.</param>
/// <param name="faults">What is reported here is about this station.</param>
internal sealed class Station(StationSettings settings, Radio radio, Recorder recorder, Faults faults)
{
    private volatile Progress? _recognised;

    public StationSettings Settings => settings;

    public Radio Radio => radio;

    public Recorder Recorder => recorder;

    public Faults Faults => faults;

    /// <summary>Recognition that is this far behind passes on to the newest sound. Null for never.</summary>
    public TimeSpan? SkipsAheadAfter { get; set; }

    /// <summary>Its sound has reached the card lately.</summary>
    public bool IsFlowing => recorder.IsRecording && recorder.SinceDurable <= Supervisor.StarvedAfter;

    /// <summary>No sound is reaching the card, and nothing that the box says explains it.</summary>
    public bool IsStarved
    {
        get
        {
            bool isOverdue = !radio.HasEnded && recorder.SinceDurable > Supervisor.StarvedAfter;
            bool isExplained = radio.IsMissing || recorder.IsFailing;
            return isOverdue && !isExplained;
        }
    }

    /// <summary>
    /// The sound of its open recording that is not searchable yet; 0 for the usual delay. It is counted from the
    /// recorder's side, so it grows even when recognition gets no processor at all.
    /// </summary>
    public double BehindSeconds
    {
        get
        {
            Progress? known = _recognised;
            long doneMs = known?.Id == recorder.OpenId ? known.EndMs - known.MissingMs : 0;
            double seconds = Math.Round((recorder.OpenMs - doneMs) / 1000.0);
            return seconds >= Wording.BacklogSeconds ? seconds : 0;
        }
    }

    public StationReport Report =>
        new(
            settings.Number,
            settings.Title,
            faults.Of(settings),
            LevelDb: radio.IsMissing && !recorder.IsRecording ? InputLevel.FloorDb : Math.Round(recorder.LevelDb),
            radio.Overruns,
            radio.Gaps,
            Math.Round(radio.GapSeconds),
            Math.Round(recorder.DroppedSeconds),
            BehindSeconds
        );

    public void NoteRecognised(Progress progress) => _recognised = progress;
}
