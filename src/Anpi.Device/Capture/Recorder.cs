using Anpi.Archive;
using Anpi.Audio;

namespace Anpi.Device;

/// <summary>Puts the radio's sound on the card. It touches no database, so nothing but the card itself can stop it.</summary>
public sealed class Recorder(Radio radio, Storage storage, string source, Clock clock, Faults faults)
{
    public const double SilenceDb = -65;

    // Every eighth Ogg page, 3.84 s. With the leveller's 0.2 s, that leaves the card nearly a second of the promised five.
    // Each sync wears the card, so they are no closer than that.
    private const int SyncSamples = Sound.Rate * 7 / 2;
    private const int RetryMs = 3000;
    private const double SilenceSeconds = 45;

    private Converter _converter = new();
    private Leveller _leveller = new(lookAheadBlocks: 1);
    private Recording? _recording;
    private RecordingWriter? _writer;
    private long _synced,
        _retryAt,
        _openId,
        _closedId = -1,
        _durableAt = Environment.TickCount64,
        _durableSamples;
    private double _quietSeconds;

    /// <summary>Raised on the recorder's thread when room may be needed.</summary>
    public event Action? ChunkBegan;

    /// <summary>The recording that is growing, once it has reached the card; else 0.</summary>
    public long OpenId => Volatile.Read(ref _openId);

    /// <summary>The recorder is done with every recording up to this one, and may be starting one above it.</summary>
    public long ClosedId => Volatile.Read(ref _closedId);

    /// <summary>The sound made durable since the service started.</summary>
    public double DurableSeconds => (double)Volatile.Read(ref _durableSamples) / Sound.Rate;

    public TimeSpan SinceDurable => TimeSpan.FromMilliseconds(Environment.TickCount64 - Volatile.Read(ref _durableAt));

    /// <summary>Its last write failed, and it has said so.</summary>
    public bool IsFailing { get; private set; }

    /// <summary>Sound that arrived while the card could not be written.</summary>
    public double DroppedSeconds { get; private set; }

    /// <summary>The loudest of the last few seconds, in dB below full scale.</summary>
    public double LevelDb { get; private set; } = -100;

    public void Round()
    {
        if (ClosedId < 0)
        {
            Guarded(() =>
            {
                storage.Claim();
                Volatile.Write(ref _closedId, Recording.All(storage.Data).LastOrDefault()?.Id ?? 0);
            });
        }

        if (!radio.TryTake(out RawBlock? block, waitMs: 700))
        {
            // A source that has stalled must not leave its last seconds waiting for more.
            Guarded(Sync);
        }
        else if (block is null)
        {
            Guarded(Finish);
        }
        else
        {
            Take(block.Value);
        }
    }

    /// <summary>Stores what is still queued, and closes the recording.</summary>
    public void End()
    {
        while (radio.TryTake(out RawBlock? block, waitMs: 0) && block is not null)
        {
            Take(block.Value);
        }

        Guarded(Finish);
    }

    private void Take(RawBlock block)
    {
        float[] samples = _converter.Process(block);
        double level = 20 * Math.Log10(Sound.Rms(samples) + 1e-5);
        LevelDb = Math.Max(level, LevelDb - 3 * block.Seconds);
        _quietSeconds = level < SilenceDb ? _quietSeconds + block.Seconds : 0;
        faults.Report(
            Fault.NoSignal,
            Fault.NoSignal,
            _quietSeconds < SilenceSeconds ? null : "the radio input is silent"
        );
        if (ClosedId < 0 || !Guarded(() => Write(_leveller.Process(samples))))
        {
            DroppedSeconds += block.Seconds;
        }
    }

    private void Write(float[] samples)
    {
        if (_writer is null)
        {
            _recording ??= Intake.Begin(storage.Data);
            // A recording is used again when nothing of it ever reached the card.
            File.Delete(_recording.ChunkPath(0));
            (_writer, _synced) = (new RecordingWriter(_recording, ChunkOrigin), 0);
        }

        _writer.Write(samples);
        if (_writer.Written - _synced >= (_synced == 0 ? 1 : SyncSamples))
        {
            Sync();
        }
    }

    private Origin ChunkOrigin()
    {
        ChunkBegan?.Invoke();
        return new Origin(RecordingKind.Radio, source, Began: clock.Stamp(), After: Recording.All(storage.Data)[^1].Id);
    }

    private void Sync()
    {
        if (_writer is not null && _writer.Written > _synced)
        {
            _writer.Sync();
            Interlocked.Add(ref _durableSamples, _writer.Written - _synced);
            _synced = _writer.Written;
            Volatile.Write(ref _durableAt, Environment.TickCount64);
            Volatile.Write(ref _openId, _recording!.Id);
            IsFailing = false;
            faults.Clear(this);
        }
    }

    private void Finish()
    {
        if (_writer is not null)
        {
            _writer.Write(_leveller.Finish());
            _writer.Finish();
            Sync();
            Close();
        }
    }

    private void Close()
    {
        _writer?.Dispose();
        (_writer, _converter, _leveller) = (null, new Converter(), new Leveller(lookAheadBlocks: 1));
        if (OpenId != 0)
        {
            Volatile.Write(ref _closedId, OpenId);
            Volatile.Write(ref _openId, 0);
            _recording = null;
        }
    }

    private bool Guarded(Action write)
    {
        if (Environment.TickCount64 < _retryAt)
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
            Close();
            _recording = error is DirectoryNotFoundException ? null : _recording;
            IsFailing = true;
            faults.ReportStorage(this, error);
            ChunkBegan?.Invoke();
            _retryAt = Environment.TickCount64 + RetryMs;
            return false;
        }
    }
}
