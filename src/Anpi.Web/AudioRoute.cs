using System.Threading.RateLimiting;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Search;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Anpi.Web;

/// <summary>Serves messages as WAV with ranges, which is what Safari asks for and every browser plays.</summary>
internal sealed class AudioRoute(DataFolder data, WebWorkQueue queue) : IDisposable
{
    public const string Pattern = "/audio/{recording}/{start}-{end}.wav";
    public const string PagePattern = "/listen/{recording}/{start}-{end}";

    // No span of an excerpt from a broadcast is as long as this.
    private const int MaxSeconds = 120;

    // A sound stays in memory, at 32 KB a second, until its phone has taken it.
    private const int MaxSecondsInAll = 900;

    private readonly ConcurrencyLimiter _sending = new(new ConcurrencyLimiterOptions { PermitLimit = MaxSecondsInAll });

    public static string PageFor(Excerpt excerpt) =>
        $"/listen/{excerpt.Recording}/{excerpt.Body.StartMs}-{excerpt.Body.EndMs}";

    public static IResult NotRecorded() =>
        new Refusal(StatusCodes.Status404NotFound, "その録音は、ありません。", "no such recording");

    /// <summary>The other way round from <see cref="Excerpt.Route"/>. Null when the archive has no such sound.</summary>
    public static Excerpt? ExcerptIn(HttpContext context, DataFolder data)
    {
        RouteValueDictionary route = context.Request.RouteValues;
        var recording = Recording.Of(data, Number($"{route["recording"]}"));
        var body = new TimeRange(Number($"{route["start"]}"), Number($"{route["end"]}"));
        string? heading = context.Request.Query["heading"].FirstOrDefault();
        TimeRange? headingRange = heading?.Split('-') is [string start, string end]
            ? new TimeRange(Number(start), Number(end))
            : null;
        bool isPlausible =
            headingRange is not { } range
            || (IsPlayable(range, MaxSeconds) && range.EndMs <= body.EndMs && range.StartMs <= body.StartMs);
        return isPlausible && CanBeBody(recording, body)
            ? new Excerpt(recording.Id, body, IsList: heading is not null, headingRange)
            : null;
    }

    public async Task<IResult> Send(HttpContext context)
    {
        if (ExcerptIn(context, data) is not { } excerpt)
        {
            return NotRecorded();
        }

        int seconds = (int)(excerpt.Spans.Sum(span => span.LengthMs) / 1000) + 1;
        RateLimitLease room = _sending.AttemptAcquire(seconds);
        if (!room.IsAcquired)
        {
            throw new BusyException();
        }

        context.Response.RegisterForDispose(room);
        byte[] wav = await queue.Do(_ => WavWriter.ToBytes(excerpt.Samples(data)), context.RequestAborted);
        return Results.Bytes(wav, "audio/wav", enableRangeProcessing: true);
    }

    public void Dispose() => _sending.Dispose();

    /// <returns>-1 when the text is not a number.</returns>
    private static long Number(string text) => long.TryParse(text, out long value) ? value : -1;

    private static bool IsPlayable(TimeRange range, int maxSeconds) =>
        range.StartMs >= 0 && range.EndMs > range.StartMs && range.LengthMs <= 1000 * maxSeconds;

    private static bool CanBeBody(Recording recording, TimeRange body) =>
        body.StartMs >= 0
        && recording.OriginOf(body.StartMs / Recording.ChunkMs) is { } origin
        && IsPlayable(body, origin.Kind == RecordingKind.Whole ? Intake.MaxWholeSeconds + 1 : MaxSeconds);
}
