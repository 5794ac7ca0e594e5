using System.Threading.RateLimiting;
using Anpi.Archive;
using Anpi.Audio;
using Microsoft.AspNetCore.Http;

namespace Anpi.Web;

/// <summary>Messages as WAV with ranges, which is what Safari asks for and every browser plays.</summary>
internal sealed class Sounds(DataFolder data, WebWorkQueue queue) : IDisposable
{
    // A sound is in memory until its phone has taken it, at 32 KB a second. The segmenter makes no message half as long as the first of these.
    private const int MaxSeconds = 60,
        MaxSecondsInAll = 900;

    private readonly ConcurrencyLimiter _sending = new(new ConcurrencyLimiterOptions { PermitLimit = MaxSecondsInAll });

    public async Task<IResult> Send(HttpContext context)
    {
        long Number(string key) => long.TryParse($"{context.Request.RouteValues[key]}", out long value) ? value : -1;
        (var recording, long start, long end) = (
            Recording.Of(data, Number("recording")),
            Number("start"),
            Number("end")
        );
        if (
            start < 0
            || end <= start
            || recording.OriginOf(start / Recording.ChunkMs) is not { } origin
            || end - start > 1000 * (origin.Kind == RecordingKind.Whole ? Intake.MaxWholeSeconds + 1 : MaxSeconds)
        )
        {
            return Guard.Refusal(
                context,
                StatusCodes.Status404NotFound,
                "その録音は、もうありません。",
                "no such recording"
            );
        }

        RateLimitLease room = _sending.AttemptAcquire((int)((end - start) / 1000) + 1);
        context.Response.RegisterForDispose(room.IsAcquired ? room : throw new BusyException());
        return Results.Bytes(
            await queue.Do(
                _ => WavWriter.ToBytes(Loudness.Even(Sound.Join(recording.Read(start, end)))),
                context.RequestAborted
            ),
            "audio/wav",
            enableRangeProcessing: true
        );
    }

    public void Dispose() => _sending.Dispose();
}
