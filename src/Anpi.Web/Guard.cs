using System.Net;
using System.Threading.RateLimiting;
using Anpi.Files;
using Anpi.Manuscripts;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Anpi.Web;

/// <summary>What every request passes through: whose page it is for, where it came from, how large and how frequent, and what its failure is called.</summary>
/// <param name="hosts">Names that the page answers to, besides addresses.</param>
internal sealed class Guard(IReadOnlyCollection<string> hosts, Action<string> log) : IDisposable
{
    public const int MaxBody = 4096,
        MaxUpload = ManuscriptFile.MaxBytes + MaxBody,
        Burst = 120,
        PerSecond = 20;

    private readonly PartitionedRateLimiter<HttpContext> _rate = PartitionedRateLimiter.Create<HttpContext, string>(
        context =>
            RateLimitPartition.GetTokenBucketLimiter(
                $"{context.Connection.RemoteIpAddress}",
                _ => new TokenBucketRateLimiterOptions
                {
                    TokenLimit = Burst,
                    TokensPerPeriod = PerSecond,
                    ReplenishmentPeriod = TimeSpan.FromSeconds(1),
                }
            )
    );

    /// <summary>JSON for a program, and a page for a person.</summary>
    public static IResult Refusal(HttpContext context, int status, string japanese, string english) =>
        context.Request.Path.StartsWithSegments("/api", StringComparison.Ordinal)
            ? Results.Content(
                new System.Text.Json.Nodes.JsonObject { ["error"] = english }.ToJsonString(),
                "application/json",
                statusCode: status
            )
            : Html.Page(
                "できませんでした",
                $"""<p class="warning" role="alert">{japanese}</p><p><a href="/">はじめに戻る</a></p>""",
                status
            );

    public async Task Pass(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (
            "default-src 'self'; img-src data:; form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
            "nosniff",
            "no-store"
        );
        (headers["Referrer-Policy"], headers["Cross-Origin-Resource-Policy"]) = ("same-origin", "same-origin");
        IResult? refusal = Check(context);
        try
        {
            await (refusal?.ExecuteAsync(context) ?? next(context));
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            await Failure(context, error).ExecuteAsync(context);
        }
    }

    public void Dispose() => _rate.Dispose();

    /// <summary>Browsers say where a form was sent from. A program that says nothing has no visitor's cookies to misuse.</summary>
    private static bool IsCrossSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"] is [not ("same-origin" or "none")]
        || (
            request.Headers.Origin is [string origin]
            && !origin.Equals($"http://{request.Host}", StringComparison.OrdinalIgnoreCase)
        );

    private IResult? Check(HttpContext context)
    {
        HttpRequest request = context.Request;
        // A phone that has just joined asks for some page on the internet, and so does a site that has pointed its name at the box.
        if (
            !IPAddress.TryParse(request.Host.Host, out _)
            && !hosts.Append("localhost").Contains(request.Host.Host, StringComparer.OrdinalIgnoreCase)
        )
        {
            IPAddress own = context.Connection.LocalIpAddress!;
            return Results.Redirect(
                new UriBuilder(
                    "http",
                    $"{(own.IsIPv4MappedToIPv6 ? own.MapToIPv4() : own)}",
                    context.Connection.LocalPort
                ).Uri.ToString()
            );
        }

        using RateLimitLease lease = _rate.AttemptAcquire(context);
        long limit = (
            context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
                request.Path == StaffPage.UploadPath ? MaxUpload : MaxBody
        ).Value;
        return !lease.IsAcquired ? Failure(context, null)
            : request.ContentLength > limit
                ? Failure(context, new BadHttpRequestException("", StatusCodes.Status413PayloadTooLarge))
            : !HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method) && IsCrossSite(request)
                ? Refusal(
                    context,
                    StatusCodes.Status403Forbidden,
                    "ほかのページからは、送れません。",
                    "posts from other sites are refused"
                )
            : null;
    }

    /// <param name="error">Null for too many requests.</param>
    private IResult Failure(HttpContext context, Exception? error)
    {
        switch (error)
        {
            case null or BusyException:
                context.Response.Headers.RetryAfter = "2";
                return Refusal(
                    context,
                    error is null ? StatusCodes.Status429TooManyRequests : StatusCodes.Status503ServiceUnavailable,
                    "混み合っています。少し待ってから、もう一度試してください。",
                    "too many requests; try again shortly"
                );
            case BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge }:
                return Refusal(
                    context,
                    StatusCodes.Status413PayloadTooLarge,
                    "送られたものが、大きすぎます。ファイルは 20 MB までです。",
                    "the request is too large"
                );
            case BadInputException or BadHttpRequestException or InvalidDataException:
                return Refusal(
                    context,
                    StatusCodes.Status400BadRequest,
                    "送られたものを、読めませんでした。",
                    error.Message
                );
            default:
                log($"the web page failed: {error.GetType().Name}: {error.Message}");
                return Refusal(
                    context,
                    StatusCodes.Status503ServiceUnavailable,
                    Japanese.Prompt("cannot-search"),
                    "the archive cannot be used just now"
                );
        }
    }
}
