using Anpi.Files;
using Anpi.Manuscripts;
using Anpi.Web.Templates;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace Anpi.Web;

/// <summary>The technicians' page, behind the PIN. It shows how many names visitors watch, and never which.</summary>
internal sealed class StaffPage(Site site, WebWorkQueue queue, TimeProvider time)
{
    public const string Path = "/staff";
    public const string UploadPath = "/staff/manuscript";

    /// <summary>A file sent here is only shown. One sent to the bare path is taken at once.</summary>
    public const string PreviewPath = UploadPath + "?step=preview";
    public const string TakePath = UploadPath + "?step=take";

    private const string Cookie = "anpi-staff";
    private const string Title = "係の人のページ";
    private const int MaxLabelLength = 200;

    // A phone's time is believed when it is between the starts of 2026 and 2100.
    private const long EarliestUnixMs = 1_767_225_600_000;
    private const long LatestUnixMs = 4_102_444_800_000;

    private static readonly Refusal PinNeeded = new(
        StatusCodes.Status403Forbidden,
        "係の人のページで、暗証番号を入れてください。",
        "the PIN has not been given"
    );

    private readonly PinLock _lock = new(site.Settings.Pin, time);
    private readonly ManuscriptShelf _shelf = new(site.Data.Manuscripts);
    private readonly StaffUploads _uploads = new(new ManuscriptShelf(site.Data.Manuscripts));

    /// <summary>Wraps a handler so that it runs only for those who have given the PIN.</summary>
    public Func<HttpContext, Task<IResult>> Locked(Func<HttpContext, Task<IResult>> handler) =>
        async context =>
        {
            if (_lock.IsOpen(context.Request.Cookies[Cookie]))
            {
                return await handler(context);
            }

            return context.Request.Path == Path ? AskForPin(problem: null, StatusCodes.Status200OK) : PinNeeded;
        };

    public async Task<IResult> Enter(HttpContext context)
    {
        string pin = await Forms.Field(context, "pin");
        (string? token, bool tried) = _lock.Open($"{context.Connection.RemoteIpAddress}", pin);
        if (!tried)
        {
            return AskForPin(
                $"間違いが続きました。{PinLock.Window.TotalMinutes}分、待ってください。",
                StatusCodes.Status429TooManyRequests
            );
        }

        if (token is null)
        {
            return AskForPin("暗証番号が違います。", StatusCodes.Status403Forbidden);
        }

        var options = new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Strict };
        context.Response.Cookies.Append(Cookie, token, options);
        return Forms.SeeOther(context, Path);
    }

    public Task<IResult> Leave(HttpContext context)
    {
        _lock.Close(context.Request.Cookies[Cookie]);
        return Task.FromResult(Forms.SeeOther(context, Path));
    }

    public Task<IResult> Show(HttpContext context) => Show(context, upload: null, StatusCodes.Status200OK);

    public async Task<IResult> SetClock(HttpContext context)
    {
        string given = await Forms.Field(context, "ms");
        if (!long.TryParse(given, out long unixMs) || unixMs is <= EarliestUnixMs or >= LatestUnixMs)
        {
            throw new BadInputException("the phone's time is not believable");
        }

        site.Clock.Set(DateTimeOffset.FromUnixTimeMilliseconds(unixMs));
        return Forms.SeeOther(context, Path);
    }

    public async Task<IResult> Remove(HttpContext context)
    {
        string id = await Forms.Field(context, "id");
        _shelf.Remove(_shelf.All().Where(manuscript => $"{manuscript.Id}" == id));
        return Forms.SeeOther(context, Path);
    }

    public Task<IResult> ClearWatches(HttpContext context)
    {
        site.Visitors.Clear();
        return Task.FromResult(Forms.SeeOther(context, Path));
    }

    public async Task<IResult> Upload(HttpContext context)
    {
        try
        {
            UploadView view = context.Request.Query["step"] == "take" ? await Take(context) : await Receive(context);
            int status = view is UploadView.Expired ? StatusCodes.Status409Conflict : StatusCodes.Status200OK;
            return await Show(context, view, status);
        }
        catch (BadInputException error)
        {
            return await Show(context, new UploadView.Unreadable(error.Message), StatusCodes.Status400BadRequest);
        }
    }

    public async Task<IResult> UploadSound(HttpContext context)
    {
        UploadView view = await new SoundUpload(site).Receive(context, LabelFor);
        int status = view is UploadView.SoundUnreadable ? StatusCodes.Status400BadRequest : StatusCodes.Status200OK;
        return await Show(context, view, status);
    }

    private static string LabelFor(string fileName)
    {
        string withoutFolders = fileName.Split('/', '\\')[^1];
        IEnumerable<char> printable = withoutFolders.Where(letter => !char.IsControl(letter));
        return string.Concat(printable.TakeLast(MaxLabelLength));
    }

    private async Task<UploadView> Take(HttpContext context)
    {
        string hash = await Forms.Field(context, "hash");
        return await queue.Do(_ => _uploads.Take(hash), context.RequestAborted);
    }

    /// <summary>The file goes to a name of the box's own choosing; what the phone called it is only ever a label.</summary>
    private async Task<UploadView> Receive(HttpContext context)
    {
        FileMultipartSection file = await Forms.File(context);
        bool isPreview = context.Request.Query["step"] == "preview";
        string path = System.IO.Path.GetTempFileName();
        try
        {
            await using (FileStream copy = File.Create(path))
            {
                await file.FileStream!.CopyToAsync(copy, context.RequestAborted);
            }

            Manuscript read = await StaffUploads.Read(path, LabelFor(file.FileName), context.RequestAborted);
            return await queue.Do(
                _ => isPreview ? _uploads.Preview(read) : _uploads.Store(read),
                context.RequestAborted
            );
        }
        finally
        {
            File.Delete(path);
        }
    }

    private HtmlPage AskForPin(string? problem, int status) =>
        new(Title, PinForm.Create(new PinFormView(_lock.Exists, problem)), status);

    private async Task<IResult> Show(HttpContext context, UploadView? upload, int status)
    {
        var presenter = new StaffPresenter(site, _shelf);
        StaffView view = await queue.Do(
            archive => presenter.Overview(archive.Database, upload),
            context.RequestAborted
        );
        return new HtmlPage(Title, Staff.Create(view), status);
    }
}
