using Anpi.Archive;
using Anpi.Audio;

namespace Anpi.Device;

/// <summary>
/// Puts one station's sound on the card. It touches no database, so nothing but the card itself can stop it.
/// </summary>
/// <param name="origin">What all of its chunks say of themselves.</param>
internal sealed class Recorder(
    RadioFeed radio,
    Storage storage,
    OpenRecordings open,
    Origin origin,
    Clock clock,
    TimeProvider time,
    Faults faults
)
{
    public const double SilenceDb = -65;
    public const int RetryMs = 3000;

    // This syncs every eighth Ogg page, which is 3.84 s. With the leveller's 0.2 s, that leaves the card nearly a
    // second of the promised five. Each sync wears the card, so they are no closer than that.
    private const int SyncSamples = Sound.Rate * 7 / 2;
    private const int StalledAfterMs = 700;
    private const double NoSignalAfterSeconds = 45;
    private const double LevelDecayDbPerSecond = 3;

    private readonly Heartbeat _syncs = new(time);
    private Converter _converter = new();
    private Leveller _leveller = NewLeveller();
    private Recording? _recording;
    private RecordingWriter? _writer;
    private long _syncedSamples;
    private long _durableSamples;
    private long _retryAtMs;
    private long _openId;
    private long _closedId = -1;
    private double _quietSeconds;
    private volatile Lull? _lull;
    private volatile bool _isRollingOver;

    /// <summary>Raised on the recorder's thread when room may be needed.</summary>
    public event Action? ChunkBegan;

    /// <summary>The recording that is growing, once it has reached the card; else 0.</summary>
    public long OpenId => Volatile.Read(ref _openId);

    /// <summary>How much of that recording is on the card.</summary>
    public long OpenMs => OpenId == 0 ? 0 : Volatile.Read(ref _syncedSamples) / Sound.SamplesPerMs;

    public bool IsRecording => OpenId != 0 || _isRollingOver;

    public Rollover Rollover { get; set; } = new(Rollover.UsualLength);

    /// <summary>
    /// The last recording that it closed, or else the newest that it found. It is negative until the data folder has
    /// been claimed.
    /// </summary>
    public long ClosedId => Volatile.Read(ref _closedId);

    /// <summary>The sound made durable since the service started.</summary>
    public double DurableSeconds => (double)Volatile.Read(ref _durableSamples) / Sound.Rate;

    public TimeSpan SinceDurable => _syncs.SinceLast;

    /// <summary>Its last write failed, and it has said so.</summary>
    public bool IsFailing { get; private set; }

    /// <summary>Sound that arrived while the card could not be written.</summary>
    public double DroppedSeconds { get; private set; }

    /// <summary>The loudest of the last few seconds, in dB below full scale.</summary>
    public double LevelDb { get; private set; } = InputLevel.FloorDb;

    private bool HasFolder => ClosedId >= 0;

    public void Round()
    {
        if (!HasFolder)
        {
            TryOnCard(ClaimFolder);
        }

        if (!radio.TryTake(out RawBlock? block, StalledAfterMs))
        {
            // A source that has stalled must not leave its last seconds waiting for more.
            TryOnCard(Sync);
        }
        else if (block is null)
        {
            TryOnCard(Finish);
        }
        else
        {
            Record(block.Value);
        }
    }

    /// <summary>Recognition tells, from its own thread, when the programme could be cut. Recording never waits for it.</summary>
    public void NoteLull(Lull lull) => _lull = lull;

    /// <summary>Stores what is still queued, and closes the recording.</summary>
    public void End()
    {
        while (radio.TryTake(out RawBlock? block, waitMs: 0) && block is not null)
        {
            Record(block.Value);
        }

        TryOnCard(Finish);
    }

    private static Leveller NewLeveller() => new(lookAheadBlocks: 1);

    private void ClaimFolder()
    {
        storage.Claim();
        Recording? newest = Recording.All(storage.Data).LastOrDefault();
        Volatile.Write(ref _closedId, newest?.Id ?? 0);
    }

    private void Record(RawBlock block)
    {
        float[] samples = _converter.Process(block);
        MeasureLevel(samples, block.Seconds);
        if (!HasFolder)
        {
            DroppedSeconds += block.Seconds;
            return;
        }

        bool written = TryOnCard(() => Write(_leveller.Process(samples)));
        if (!written)
        {
            DroppedSeconds += block.Seconds;
        }
    }

    private void MeasureLevel(float[] samples, double seconds)
    {
        double levelDb = InputLevel.Decibels(Sound.Rms(samples));
        LevelDb = Math.Max(levelDb, LevelDb - LevelDecayDbPerSecond * seconds);
        _quietSeconds = levelDb < SilenceDb ? _quietSeconds + seconds : 0;
        bool hasSignal = _quietSeconds < NoSignalAfterSeconds;
        faults.Report(Fault.NoSignal, hasSignal ? null : "the radio input is silent");
    }

    private void Write(float[] samples)
    {
        if (samples.Length > 0 && IsTimeToRollOver())
        {
            RollOver();
        }

        _writer ??= OpenWriter();
        _writer.Write(samples);
        Rollover.Hear(samples);
        bool isFirstSync = _syncedSamples == 0;
        long unsyncedSamples = _writer.Written - _syncedSamples;
        if (isFirstSync || unsyncedSamples >= SyncSamples)
        {
            Sync();
        }
    }

    private bool IsTimeToRollOver()
    {
        Lull? lull = _lull;
        TimeRange? ownLull = lull?.Recording == OpenId ? lull.Range : null;
        return _writer is not null && Rollover.IsDue(_writer.Samples / Sound.SamplesPerMs, ownLull);
    }

    /// <summary>The converter and the leveller go on, so the next recording begins with the very next sample.</summary>
    private void RollOver()
    {
        _writer!.Finish();
        Sync();
        _isRollingOver = true;
        CloseRecording();
    }

    private RecordingWriter OpenWriter()
    {
        // A recording is used again when nothing of it ever reached the card.
        _recording ??= open.Begin();
        File.Delete(_recording.ChunkPath(0));
        _syncedSamples = 0;
        return new RecordingWriter(_recording, BeginChunk);
    }

    private Origin BeginChunk()
    {
        ChunkBegan?.Invoke();
        Moment began = clock.Stamp();
        Recording newest = Recording.All(storage.Data)[^1];
        return origin with { Began = began, After = newest.Id };
    }

    private void Sync()
    {
        if (_writer is null || _writer.Written <= _syncedSamples)
        {
            return;
        }

        _writer.Sync();
        Interlocked.Add(ref _durableSamples, _writer.Written - _syncedSamples);
        _syncedSamples = _writer.Written;
        _syncs.Beat();
        Volatile.Write(ref _openId, _recording!.Id);
        _isRollingOver = false;
        IsFailing = false;
        faults.WholeBox.Clear(this);
    }

    private void Finish()
    {
        if (_writer is null)
        {
            return;
        }

        _writer.Write(_leveller.Finish());
        _writer.Finish();
        Sync();
        Close();
    }

    private void Close()
    {
        _converter = new Converter();
        _leveller = NewLeveller();
        _isRollingOver = false;
        CloseRecording();
    }

    private void CloseRecording()
    {
        _writer?.Dispose();
        _writer = null;
        if (OpenId != 0)
        {
            long id = OpenId;
            GiveUpRecording();
            Volatile.Write(ref _closedId, id);
            Volatile.Write(ref _openId, 0);
        }
    }

    private void GiveUpRecording()
    {
        if (_recording is not null)
        {
            open.Close(_recording);
            _recording = null;
        }
    }

    /// <returns>False when the card fails, and for a while afterwards, during which it is left alone.</returns>
    private bool TryOnCard(Action write)
    {
        if (time.UptimeMs() < _retryAtMs)
        {
            return false;
        }

        try
        {
            write();
            return true;
        }
        catch (Exception error) when (Storage.IsFailure(error))
        {
            OnCardFailure(error);
            return false;
        }
    }

    private void OnCardFailure(Exception error)
    {
        Close();
        if (error is DirectoryNotFoundException)
        {
            GiveUpRecording();
        }

        IsFailing = true;
        faults.WholeBox.ReportStorage(this, error);
        ChunkBegan?.Invoke();
        _retryAtMs = time.UptimeMs() + RetryMs;
    }
}
