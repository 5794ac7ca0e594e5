using Anpi.Files;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Anpi.Web;

/// <summary>Reading a posted form, and sending the browser on afterwards.</summary>
internal static class Forms
{
    /// <returns>An empty string when the form has no such field.</returns>
    public static async Task<string> Field(HttpContext context, string name)
    {
        if (!context.Request.HasFormContentType)
        {
            throw new BadInputException("a form was expected");
        }

        IFormCollection form = await context.Request.ReadFormAsync(context.RequestAborted);
        return form[name].FirstOrDefault() ?? "";
    }

    /// <summary>The file that a multipart form begins with. Its content has not been read yet.</summary>
    public static async Task<FileMultipartSection> File(HttpContext context)
    {
        MultipartSection? section = await Sections(context).FirstOrDefaultAsync(context.RequestAborted);
        return section?.AsFileSection() ?? throw new BadInputException("no file was sent");
    }

    public static IResult SeeOther(HttpContext context, string path)
    {
        context.Response.Headers.Location = path;
        return Results.StatusCode(StatusCodes.Status303SeeOther);
    }

    /// <summary>The parts of a multipart form. Each must be read before the next is asked for.</summary>
    public static async IAsyncEnumerable<MultipartSection> Sections(HttpContext context)
    {
        if (!MediaTypeHeaderValue.TryParse(context.Request.ContentType, out MediaTypeHeaderValue? type))
        {
            yield break;
        }

        string boundary = HeaderUtilities.RemoveQuotes(type.Boundary).ToString();
        if (boundary == "")
        {
            yield break;
        }

        var reader = new MultipartReader(boundary, context.Request.Body);
        while (await reader.ReadNextSectionAsync(context.RequestAborted) is { } section)
        {
            yield return section;
        }
    }
}
