using System.Text.Encodings.Web;
using System.Text.Unicode;
using Anpi.Web.Templates;
using Microsoft.AspNetCore.Http;
using RazorSlices;

namespace Anpi.Web;

/// <summary>A template inside the site's layout. Every value that a template writes is escaped.</summary>
internal sealed class HtmlPage(string title, RazorSlice body, int status = StatusCodes.Status200OK) : IResult
{
    // The default encoder would write every Japanese letter as a numeric reference.
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        // Nothing is sent until the page is whole, so that a failure can still be answered with a refusal.
        string html = await Layout.Create(new LayoutView(title, body)).RenderAsync(Encoder);
        await Results.Content(html, "text/html; charset=utf-8", statusCode: status).ExecuteAsync(httpContext);
    }
}
