using Anpi.Archive;

namespace Anpi.Testing;

/// <summary>Recordings of a station's radio, stamped with chosen times.</summary>
internal sealed class StampedRadio(Scratch scratch, string? station)
{
    /// <summary>A time in Japan in March 2031, by a verified clock that was started at the beginning of the month.</summary>
    public static Moment March(int day, int hour, int minute = 0, string boot = "dated")
    {
        var start = new DateTimeOffset(2031, 3, 1, 0, 0, 0, TimeSpan.FromHours(9));
        var uptime = new TimeSpan(day - 1, hour, minute, 0);
        return new Moment(boot, (long)uptime.TotalMilliseconds, (start + uptime).ToUniversalTime(), Verified: true);
    }

    public static Moment Undated(string boot, int minutes) =>
        new(boot, minutes * 60_000L, DateTimeOffset.UnixEpoch, Verified: false);

    /// <summary>The stamps of an unbroken recording's chunks.</summary>
    public static Moment?[] Chunks(Moment began, int count) =>
        [.. Enumerable.Range(0, count).Select(chunk => began.Plus((long)chunk * Recording.ChunkMs))];

    /// <summary>Records real sound, and recognises it.</summary>
    public Recording Record(Moment began, params float[][] sound)
    {
        Recording recording = Intake.Begin(scratch.Data);
        Write(recording, began, [.. sound.SelectMany(part => part)]);
        scratch.CatchUp();
        return recording;
    }

    /// <summary>Hours that count as recognised, though each chunk has only its header and an instant of sound.</summary>
    /// <param name="stamps">Null for a chunk that is not on the card.</param>
    public Recording Pretend(params Moment?[] stamps)
    {
        Recording recording = Intake.Begin(scratch.Data);
        foreach ((int chunk, Moment? began) in stamps.Index().Reverse().Where(stamp => stamp.Item is not null))
        {
            Write(recording, began!, Sample.Silence(0.02));
            File.Move(recording.ChunkPath(0), recording.ChunkPath(chunk), overwrite: true);
        }

        var progress = new Progress(recording.Id, RecordingKind.Radio, "radio", Indexer.ModelsOf(Sample.Model))
        {
            Complete = true,
            EndMs = (long)stamps.Length * Recording.ChunkMs,
            Station = station,
        };
        progress.Save(scratch.Database);
        return recording;
    }

    private void Write(Recording recording, Moment began, float[] sound)
    {
        var origin = new Origin(RecordingKind.Radio, "radio", Began: began) { Station = station };
        using var writer = new RecordingWriter(recording, () => origin);
        writer.Write(sound);
        writer.Finish();
    }
}
