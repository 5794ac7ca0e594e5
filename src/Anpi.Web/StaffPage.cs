using System.Text.Json.Nodes;
using Anpi.Archive;
using Anpi.Device;
using Anpi.Files;
using Anpi.Manuscripts;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Anpi.Web;

/// <summary>The technicians' page, behind the PIN. It shows how many names visitors watch, and never which.</summary>
internal sealed class StaffPage(Site site, WebWorkQueue queue)
{
    public const string Path = "/staff",
        UploadPath = "/staff/manuscript";
    private const string Cookie = "anpi-staff",
        Title = "係の人のページ";

    private readonly PinLock _lock = new(site.Settings.Pin, TimeProvider.System);
    private readonly ManuscriptShelf _shelf = new(site.Data.Manuscripts);

    /// <summary>The handler, for those who have given the PIN.</summary>
    public Func<HttpContext, Task<IResult>> Locked(Func<HttpContext, Task<IResult>> handler) =>
        context =>
            _lock.IsOpen(context.Request.Cookies[Cookie])
                ? handler(context)
                : Task.FromResult(
                    context.Request.Path == Path
                        ? Door("", StatusCodes.Status200OK)
                        : Guard.Refusal(
                            context,
                            StatusCodes.Status403Forbidden,
                            "係の人のページで、暗証番号を入れてください。",
                            "the PIN has not been given"
                        )
                );

    public async Task<IResult> Enter(HttpContext context)
    {
        (string? token, bool tried) = _lock.Open(
            $"{context.Connection.RemoteIpAddress}",
            await HouseholdPage.Field(context, "pin")
        );
        if (token is null)
        {
            return tried
                ? Door("暗証番号が違います。", StatusCodes.Status403Forbidden)
                : Door(
                    $"間違いが続きました。{PinLock.Window.TotalMinutes}分、待ってください。",
                    StatusCodes.Status429TooManyRequests
                );
        }

        context.Response.Cookies.Append(
            Cookie,
            token,
            new CookieOptions { HttpOnly = true, SameSite = Microsoft.AspNetCore.Http.SameSiteMode.Strict }
        );
        return HouseholdPage.SeeOther(context, Path);
    }

    public Task<IResult> Leave(HttpContext context) =>
        Done(context, () => _lock.Close(context.Request.Cookies[Cookie]));

    public Task<IResult> Show(HttpContext context) => Show(context, $"");

    /// <summary>Cheap enough to be asked for every second.</summary>
    public Task<IResult> Status(HttpContext context) =>
        Task.FromResult(
            Results.Content(
                (
                    site.Service() is var service
                        ? new JsonObject
                        {
                            ["running"] = service is not null,
                            ["level_db"] = service?.LevelDb,
                            ["faults"] = new JsonArray([
                                .. Japanese
                                    .FaultsOf(service)
                                    .Select(fault => new JsonObject
                                    {
                                        ["name"] = Wording.Name(fault.Fault),
                                        ["detail"] = fault.Detail,
                                    }),
                            ]),
                        }
                        : []
                ).ToJsonString(),
                "application/json"
            )
        );

    public async Task<IResult> SetClock(HttpContext context)
    {
        // From 2026 to 2100.
        long ms =
            long.TryParse(await HouseholdPage.Field(context, "ms"), out long given)
            && given is > 1_767_225_600_000 and < 4_102_444_800_000
                ? given
                : throw new BadInputException("the phone's time is not believable");
        return await Done(context, () => site.Clock.Set(DateTimeOffset.FromUnixTimeMilliseconds(ms)));
    }

    public async Task<IResult> Remove(HttpContext context) =>
        await HouseholdPage.Field(context, "id") is var id
            ? await Done(context, () => _shelf.Remove(_shelf.All().Where(manuscript => $"{manuscript.Id}" == id)))
            : Results.Empty;

    public Task<IResult> ClearWatches(HttpContext context) => Done(context, site.Visitors.Clear);

    /// <summary>The file goes to a name of the box's own choosing; what the phone called it is only ever a label.</summary>
    public async Task<IResult> Upload(HttpContext context)
    {
        string boundary = MediaTypeHeaderValue.TryParse(context.Request.ContentType, out MediaTypeHeaderValue? type)
            ? HeaderUtilities.RemoveQuotes(type.Boundary).ToString()
            : "";
        FileMultipartSection file = (
            boundary == ""
                ? null
                : await new MultipartReader(boundary, context.Request.Body).ReadNextSectionAsync(context.RequestAborted)
        )?.AsFileSection() ?? throw new BadInputException("no file was sent");
        string path = System.IO.Path.GetTempFileName(),
            name = string.Concat(
                file.FileName.Split('/', '\\')[^1].Where(letter => !char.IsControl(letter)).TakeLast(200)
            );
        try
        {
            await using (FileStream copy = File.Create(path))
            {
                await file.FileStream!.CopyToAsync(copy, context.RequestAborted);
            }

            (Manuscript stored, Manuscript[] replaced) = await queue.Do(
                _ => _shelf.Add(ManuscriptFile.Read(path, name)),
                context.RequestAborted
            );
            return await Show(
                context,
                $"""<p class="verdict" role="status">「{stored.Name}」を入れました。名前は{stored.People.Length}人ぶんです。{replaced.Select(old => Html.Of($"「{old.Name}」と入れ替えました。"))}</p>"""
            );
        }
        catch (BadInputException error)
        {
            return await Show(
                context,
                $"""<p class="warning" role="alert">このファイルは、読めませんでした。名簿には「氏名」の見出しを一つ付けてください。<br><small lang="en">{error.Message}</small></p>""",
                StatusCodes.Status400BadRequest
            );
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static Task<IResult> Done(HttpContext context, Action change)
    {
        change();
        return Task.FromResult(HouseholdPage.SeeOther(context, Path));
    }

    /// <summary>A gap of unknown length is drawn a minute long.</summary>
    private static Html Bar(List<Stretch> stretches)
    {
        double at = 0;
        List<Html> parts =
        [
            .. stretches.Select(
                (stretch, n) =>
                    Html.Of(
                        $"""<rect x="{(at += (n == 0 ? 0 : (stretch.GapBefore?.TotalSeconds ?? 60)) + stretch.Length.TotalSeconds) - stretch.Length.TotalSeconds:F0}" width="{stretch.Length.TotalSeconds:F0}" height="1" fill="#003a8c"/>"""
                    )
            ),
        ];
        return $"""<svg viewBox="0 0 {Math.Max(1, at):F0} 1" preserveAspectRatio="none" aria-hidden="true">{parts}</svg>""";
    }

    private IResult Door(string problem, int status) =>
        Html.Page(
            Title,
            _lock.Exists
                ? Html.Of(
                    $"""
                    <h2>{Title}</h2>{Html.When(problem != "", $"""<p class="warning" role="alert">{problem}</p>""")}
                    <form method="post" action="/staff"><label for="pin">暗証番号</label><input id="pin" name="pin" type="password" inputmode="numeric" required autocomplete="off"><button>入る</button></form>
                    """
                )
                : Html.Of(
                    $"<h2>{Title}</h2><p>暗証番号が決められていないので、使えません。anpi.conf の [web] に、pin を書いてください。</p>"
                ),
            status
        );

    private Task<IResult> Show(HttpContext context, Html notice, int status = StatusCodes.Status200OK) =>
        queue.Do(
            tools =>
            {
                (ServiceReport? service, Coverage coverage, List<Stretch> stretches, Moment now) = (
                    site.Service(),
                    Coverage.Of(site.Data, tools.Database),
                    Timeline.Of(site.Data),
                    site.Clock.Stamp()
                );
                long bytes = site.Data.Bytes();
                (double inAll, double left) = Retention.Hours(
                    new DriveInfo(site.Data.Root),
                    bytes,
                    site.Settings.MaxMegabytes * 1_000_000L
                );
                Html Row(Stretch stretch) =>
                    $"""
                        <li>{(
                            stretch.Began is { Verified: true } began ? Japanese.Date(began) + "から"
                            : stretch.Began?.Boot == now.Boot
                                ? Japanese.Span(TimeSpan.FromMilliseconds(now.UptimeMs - stretch.Began.UptimeMs))
                                    + "前から"
                            : "時刻は不明、"
                        )}{Japanese.Span(stretch.Length)}の録音</li>
                        {Html.When(
                            stretch != stretches[0],
                            $"""<li class="gap">{(stretch.GapBefore is { } gap ? Japanese.Span(gap) + "の途切れ" : "途切れ（長さは不明）")}</li>"""
                        )}
                        """;
                return Html.Page(
                    Title,
                    $"""
            {notice}<h2>故障</h2>{Html.When(service is null, $"""<p class="warning">録音のプログラムが、動いていません。</p>""")}{Html.When(service?.Faults.Count == 0, $"<p>ありません。</p>")}
            {Japanese.FaultsOf(service).Select(fault => Html.Of($"""<p class="warning">{fault.Said}<br>→ {fault.Remedy}<br><small lang="en">{fault.Detail}</small></p>"""))}
            <h2><label for="level">ラジオの音の大きさ</label></h2><meter id="level" min="-70" max="0" low="-40" high="-6" optimum="-20" value="{service?.LevelDb ?? -100}"></meter>
            <p><span id="level-text"></span> <small>-40 から -6 が、ちょうどよい大きさです。</small></p>
            <h2>録音</h2><p>全部で{Japanese.Span(TimeSpan.FromSeconds(coverage.RecordedSeconds))}。まだ探せないぶんは、{Japanese.Span(TimeSpan.FromSeconds(coverage.BacklogSeconds))}です。</p>
            {Html.When(stretches.Count > 0, Bar(stretches))}<ul id="timeline">{Enumerable.Reverse(stretches).Select(Row)}</ul>
            <h2>カード</h2><p>{bytes / 1e6:N0} MB を使っています。{inAll / 24:N1}日ぶん入ります。あと{left / 24:N1}日で、古い録音から消えはじめます。</p>
            <h2>時計</h2><p id="time">{(now.Verified ? Japanese.Date(now) : "合っていません。")}</p>
            <form id="clock" method="post" action="/staff/clock"><input type="hidden" name="ms"><button>この電話の時刻に合わせる</button></form>
            <h2>名簿と原稿</h2>{_shelf.All().Select(manuscript => Html.Of($"""
                <form method="post" action="/staff/remove"><input type="hidden" name="id" value="{manuscript.Id}"><p class="manuscript">{manuscript.Name}（{manuscript.People.Length}人）</p><button class="plain" aria-label="{manuscript.Name}を消す">消す</button></form>
                """))}
            <form method="post" action="{UploadPath}" enctype="multipart/form-data"><label for="file">Excel、CSV、テキストのファイル</label><input id="file" name="file" type="file" required><button id="upload">入れる</button></form>
            <h2>電話から待っている名前</h2><p>{site.Visitors.All().Length}件（{site.Visitors.Limit}件まで）</p>
            <form method="post" action="/staff/clear-watches"><details><summary>全部消す</summary><p>待っている人には、知らされません。元には戻せません。</p><button class="plain">本当に、全部消す</button></details></form>
            <form method="post" action="/staff/leave"><button class="plain" id="leave">このページを閉じる</button></form><script src="/staff.js"></script>
            """,
                    status
                );
            },
            context.RequestAborted
        );
}
