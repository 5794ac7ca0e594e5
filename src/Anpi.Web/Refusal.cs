using System.Text.Json.Nodes;
using Anpi.Web.Templates;
using Microsoft.AspNetCore.Http;

namespace Anpi.Web;

/// <summary>Why a request was not served: as JSON in English for a program, and as a page in Japanese for a person.</summary>
internal sealed class Refusal(int status, string japanese, string english) : IResult
{
    public Task ExecuteAsync(HttpContext httpContext)
    {
        if (httpContext.Request.Path.StartsWithSegments("/api", StringComparison.Ordinal))
        {
            string json = new JsonObject { ["error"] = english }.ToJsonString();
            return Results.Content(json, "application/json", statusCode: status).ExecuteAsync(httpContext);
        }

        return new HtmlPage("できませんでした", Refused.Create(japanese), status).ExecuteAsync(httpContext);
    }
}
