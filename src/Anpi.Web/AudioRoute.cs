using System.Threading.RateLimiting;
using Anpi.Archive;
using Anpi.Audio;
using Microsoft.AspNetCore.Http;

namespace Anpi.Web;

/// <summary>Serves messages as WAV with ranges, which is what Safari asks for and every browser plays.</summary>
internal sealed class AudioRoute(DataFolder data, WebWorkQueue queue) : IDisposable
{
    public const string Pattern = "/audio/{recording}/{start}-{end}.wav";

    // No message that is split from a broadcast is even half as long as this.
    private const int MaxSeconds = 60;

    // A sound stays in memory, at 32 KB a second, until its phone has taken it.
    private const int MaxSecondsInAll = 900;

    private readonly ConcurrencyLimiter _sending = new(new ConcurrencyLimiterOptions { PermitLimit = MaxSecondsInAll });

    public static string Url(long recording, long startMs, long endMs) => $"/audio/{recording}/{startMs}-{endMs}.wav";

    public async Task<IResult> Send(HttpContext context)
    {
        var recording = Recording.Of(data, RouteNumber(context, "recording"));
        long startMs = RouteNumber(context, "start");
        long endMs = RouteNumber(context, "end");
        if (!CanBeMessage(recording, startMs, endMs))
        {
            return new Refusal(StatusCodes.Status404NotFound, "その録音は、もうありません。", "no such recording");
        }

        int seconds = (int)((endMs - startMs) / 1000) + 1;
        RateLimitLease room = _sending.AttemptAcquire(seconds);
        if (!room.IsAcquired)
        {
            throw new BusyException();
        }

        context.Response.RegisterForDispose(room);
        byte[] wav = await queue.Do(_ => ReadAsWav(recording, startMs, endMs), context.RequestAborted);
        return Results.Bytes(wav, "audio/wav", enableRangeProcessing: true);
    }

    public void Dispose() => _sending.Dispose();

    /// <returns>-1 when that part of the route is not a number.</returns>
    private static long RouteNumber(HttpContext context, string key) =>
        long.TryParse($"{context.Request.RouteValues[key]}", out long value) ? value : -1;

    private static bool CanBeMessage(Recording recording, long startMs, long endMs)
    {
        if (startMs < 0 || endMs <= startMs)
        {
            return false;
        }

        if (recording.OriginOf(startMs / Recording.ChunkMs) is not { } origin)
        {
            return false;
        }

        int maxSeconds = origin.Kind == RecordingKind.Whole ? Intake.MaxWholeSeconds + 1 : MaxSeconds;
        return endMs - startMs <= 1000 * maxSeconds;
    }

    private static byte[] ReadAsWav(Recording recording, long startMs, long endMs)
    {
        float[] sound = Sound.Join(recording.Read(startMs, endMs));
        return WavWriter.ToBytes(Loudness.Even(sound));
    }
}
