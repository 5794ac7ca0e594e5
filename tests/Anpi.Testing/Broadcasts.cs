using Anpi.Archive;
using Anpi.Audio;

namespace Anpi.Testing;

/// <summary>Recordings with a chosen origin, for tests of their order and their travels.</summary>
internal static class Broadcasts
{
    public static readonly DateTimeOffset Quake = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <param name="minutes">The uptime; and when the clock is verified, also the time since <see cref="Quake"/>.</param>
    public static Origin Radio(string boot, double minutes, bool verified = false, string? station = null)
    {
        var began = new Moment(
            boot,
            (long)(minutes * 60_000),
            verified ? Quake.AddMinutes(minutes) : DateTimeOffset.UnixEpoch,
            verified
        );
        return new Origin(RecordingKind.Radio, "radio", Began: began) { Station = station };
    }

    public static Origin File(string name) => new(RecordingKind.File, name, Content: Guid.NewGuid().ToString("N"));

    public static Recording Record(this Scratch scratch, Origin origin, params float[][] sound)
    {
        Recording recording = Intake.Begin(scratch.Data);
        using var writer = new RecordingWriter(recording, () => origin);
        writer.Write(Sound.Join(sound));
        writer.Finish();
        return recording;
    }

    /// <summary>A tone, noted as recognised so that no time goes on that.</summary>
    public static Recording RecordTone(this Scratch scratch, Origin origin, double seconds = 0.2)
    {
        Recording recording = scratch.Record(origin, Sample.Tone(seconds, 440));
        var progress = new Progress(recording.Id, origin.Kind, origin.Source, Indexer.ModelsOf(Sample.Model));
        (progress with { Complete = true, EndMs = recording.Extent().EndMs }).Save(scratch.Database);
        return recording;
    }
}
