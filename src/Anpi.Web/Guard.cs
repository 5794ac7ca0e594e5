using System.Net;
using System.Threading.RateLimiting;
using Anpi.Files;
using Anpi.Manuscripts;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Anpi.Web;

/// <summary>
/// Every request passes through here. The guard checks which host it is for, where it came from, how large it is and
/// how often its sender asks, and turns a handler's failure into a refusal.
/// </summary>
/// <param name="hosts">Names that the page answers to, besides addresses.</param>
internal sealed class Guard(IReadOnlyCollection<string> hosts, Action<string> log) : IDisposable
{
    public const int MaxBody = 4096;
    public const int MaxUpload = ManuscriptFile.MaxBytes + MaxBody;
    public const int Burst = 120;
    public const int PerSecond = 20;

    private const string ContentSecurityPolicy =
        "default-src 'self'; img-src data:; form-action 'self'; frame-ancestors 'none'; base-uri 'none'";

    private static readonly Refusal TooLarge = new(
        StatusCodes.Status413PayloadTooLarge,
        $"送られたものが、大きすぎます。名簿のファイルは 20 MB まで、音のファイルは {SoundUpload.MaxMegabytes} MB までです。",
        "the request is too large"
    );
    private static readonly Refusal CrossSitePost = new(
        StatusCodes.Status403Forbidden,
        "ほかのページからは、送れません。",
        "posts from other sites are refused"
    );

    private readonly PartitionedRateLimiter<HttpContext> _rate = PartitionedRateLimiter.Create<HttpContext, string>(
        BucketOfSender
    );

    public async Task Pass(HttpContext context, RequestDelegate next)
    {
        AddSecurityHeaders(context.Response.Headers);
        IResult? refusal = Check(context);
        try
        {
            if (refusal is null)
            {
                await next(context);
            }
            else
            {
                await refusal.ExecuteAsync(context);
            }
        }
        catch (Exception error) when (CanStillAnswer(context))
        {
            await RefusalFor(context, error).ExecuteAsync(context);
        }
    }

    public void Dispose() => _rate.Dispose();

    private static RateLimitPartition<string> BucketOfSender(HttpContext context)
    {
        string address = $"{context.Connection.RemoteIpAddress}";
        return RateLimitPartition.GetTokenBucketLimiter(address, _ => new TokenBucketRateLimiterOptions
        {
            TokenLimit = Burst,
            TokensPerPeriod = PerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        });
    }

    private static void AddSecurityHeaders(IHeaderDictionary headers)
    {
        headers.ContentSecurityPolicy = ContentSecurityPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
    }

    private static long MaxBytesAt(PathString path)
    {
        if (path == SoundUpload.Path)
        {
            return SoundUpload.MaxBytes + MaxBody;
        }

        return path == StaffPage.UploadPath ? MaxUpload : MaxBody;
    }

    private static bool CanStillAnswer(HttpContext context) =>
        !context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested;

    /// <summary>Browsers say where a form was sent from. A program that says nothing has no visitor's cookies to misuse.</summary>
    private static bool IsCrossSite(HttpRequest request)
    {
        if (request.Headers["Sec-Fetch-Site"] is [not ("same-origin" or "none")])
        {
            return true;
        }

        return request.Headers.Origin is [string origin]
            && !origin.Equals($"http://{request.Host}", StringComparison.OrdinalIgnoreCase);
    }

    private static IResult RedirectToOwnAddress(ConnectionInfo connection)
    {
        IPAddress address = connection.LocalIpAddress!;
        if (address.IsIPv4MappedToIPv6)
        {
            address = address.MapToIPv4();
        }

        var home = new UriBuilder("http", address.ToString(), connection.LocalPort);
        return Results.Redirect(home.Uri.ToString());
    }

    private static Refusal TryAgainShortly(HttpContext context, int status)
    {
        context.Response.Headers.RetryAfter = "2";
        return new Refusal(
            status,
            "混み合っています。少し待ってから、もう一度試してください。",
            "too many requests; try again shortly"
        );
    }

    private static Refusal CannotStore(string prompt, string english) =>
        new(StatusCodes.Status503ServiceUnavailable, Japanese.Prompt(prompt), english);

    /// <returns>Null when the request may go on to its handler.</returns>
    private IResult? Check(HttpContext context)
    {
        HttpRequest request = context.Request;

        // A phone that has just joined asks for some page on the internet, and so does a site that has pointed its
        // name at the box.
        if (!IsOwnHost(request.Host.Host))
        {
            return RedirectToOwnAddress(context.Connection);
        }

        long maxBytes = MaxBytesAt(request.Path);
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = maxBytes;

        using RateLimitLease lease = _rate.AttemptAcquire(context);
        if (!lease.IsAcquired)
        {
            return TryAgainShortly(context, StatusCodes.Status429TooManyRequests);
        }

        if (request.ContentLength > maxBytes)
        {
            return TooLarge;
        }

        bool onlyReads = HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);
        if (!onlyReads && IsCrossSite(request))
        {
            return CrossSitePost;
        }

        return null;
    }

    private bool IsOwnHost(string host) =>
        IPAddress.TryParse(host, out _)
        || host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || hosts.Contains(host, StringComparer.OrdinalIgnoreCase);

    private Refusal RefusalFor(HttpContext context, Exception error)
    {
        switch (error)
        {
            case BusyException:
                return TryAgainShortly(context, StatusCodes.Status503ServiceUnavailable);
            case BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge }:
                return TooLarge;
            case BadInputException or BadHttpRequestException or InvalidDataException:
                return new Refusal(
                    StatusCodes.Status400BadRequest,
                    "送られたものを、読めませんでした。",
                    error.Message
                );
            case IOException when WriteRefusal.IsFull(error):
                return CannotStore("fault-card-full", "the card is full");
            case IOException when WriteRefusal.IsReadOnly(error):
                return CannotStore("fault-card-read-only", "the card is read-only");
            default:
                log($"the web page failed: {error.GetType().Name}: {error.Message}");
                return new Refusal(
                    StatusCodes.Status503ServiceUnavailable,
                    Japanese.Prompt("cannot-search"),
                    "the archive cannot be used just now"
                );
        }
    }
}
