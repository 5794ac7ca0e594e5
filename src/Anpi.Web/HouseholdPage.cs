using System.Security.Cryptography;
using System.Text;
using Anpi.Files;
using Anpi.Search;
using Anpi.Web.Templates;
using Microsoft.AspNetCore.Http;

namespace Anpi.Web;

/// <summary>
/// Searching and watching. A visitor is a random cookie, given when they first watch a name. Nothing that is searched
/// for is kept.
/// </summary>
internal sealed class HouseholdPage(Site site, WebWorkQueue queue)
{
    private const string Cookie = "anpi-visitor";
    private const int MaxWatchesEach = 10;

    public async Task<IResult> Home(HttpContext context)
    {
        Watch[] own = WatchesOfVisitor(context);
        WatchView[] watches = [];
        if (own.Length > 0)
        {
            watches = await queue.Do(
                archive => new HouseholdPresenter(site, archive).Watches(own),
                context.RequestAborted
            );
        }

        return new HtmlPage("安否の放送を探す", Templates.Home.Create(new HomeView(watches)));
    }

    /// <summary>This is a post, so that no name stays in the history of a phone that is passed around.</summary>
    public async Task<IResult> Search(HttpContext context)
    {
        string name = await Forms.Field(context, "name");
        try
        {
            SearchResultView result = await queue.Do(archive => Find(archive, name), context.RequestAborted);

            // The verdict is the title, because that is the first thing that a screen reader says.
            return new HtmlPage(result.Verdict.Text, SearchResult.Create(result));
        }
        catch (BadInputException)
        {
            return new HtmlPage("名前を読めませんでした", UnreadableName.Create(name), StatusCodes.Status400BadRequest);
        }
    }

    /// <summary>A stretch of a recording, with buttons that reach further.</summary>
    public async Task<IResult> Listen(HttpContext context)
    {
        if (AudioRoute.ExcerptIn(context, site.Data) is not { } excerpt)
        {
            return AudioRoute.NotRecorded();
        }

        ListenView view = await queue.Do(
            archive => new HouseholdPresenter(site, archive).Listen(excerpt),
            context.RequestAborted
        );
        return new HtmlPage("前後の放送を聞く", Templates.Listen.Create(view));
    }

    public async Task<IResult> Watch(HttpContext context)
    {
        string name = await Forms.Field(context, "name");
        Bookmark? searched = WatchForm.Parse(await Forms.Field(context, "searched"));
        string token = context.Request.Cookies[Cookie] ?? RandomNumberGenerator.GetHexString(32);
        bool added = await queue.Do(
            archive => TryAddWatch(archive, name.Trim(), Owner(token), searched),
            context.RequestAborted
        );

        var options = new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Lax,
            MaxAge = TimeSpan.FromDays(365),
        };
        context.Response.Cookies.Append(Cookie, token, options);
        if (!added)
        {
            string reason = $"これ以上は、覚えられません。一人{MaxWatchesEach}件までです。係の人に相談してください。";
            return new Refusal(StatusCodes.Status409Conflict, reason, english: "");
        }

        return Forms.SeeOther(context, "/");
    }

    public async Task<IResult> Unwatch(HttpContext context)
    {
        string id = await Forms.Field(context, "id");
        Watch? chosen = Array.Find(WatchesOfVisitor(context), watch => $"{watch.Id}" == id);
        if (chosen is not null)
        {
            site.Visitors.Remove(chosen.Id);
        }

        return Forms.SeeOther(context, "/");
    }

    private static string Owner(string token) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    private SearchResultView Find(ArchiveConnection archive, string name)
    {
        var question = Question.Typed(name, site.Latest);
        // The bookmark comes first, so that a message that arrives meanwhile is at worst shown twice.
        var searched = Bookmark.Now(site.Data, archive.Database);
        Answer answer = archive.Searcher.Search(question);
        return new HouseholdPresenter(site, archive).SearchResult(name, question, answer, searched);
    }

    /// <returns>False when this visitor, or all visitors together, may watch no more names.</returns>
    private bool TryAddWatch(ArchiveConnection archive, string name, string owner, Bookmark? searched)
    {
        Bookmark since = searched ?? Bookmark.Now(site.Data, archive.Database);
        Answer answer = archive.Searcher.Search(Question.Typed(name, site.Latest));

        Watch[] all = site.Visitors.All();
        int ownCount = all.Count(watch => watch.Owner == owner);
        if (all.Length >= site.Visitors.Limit || ownCount >= MaxWatchesEach)
        {
            return false;
        }

        IEnumerable<PlaylistItem> alreadyShown = answer.Playlist.Items.Where(item =>
            !since.Precedes(item.Excerpt.Recording, item.Excerpt.Body.EndMs)
        );
        site.Visitors.Add(name, null, since, alreadyShown, owner);
        return true;
    }

    private Watch[] WatchesOfVisitor(HttpContext context)
    {
        if (context.Request.Cookies[Cookie] is not { } token)
        {
            return [];
        }

        string owner = Owner(token);
        return [.. site.Visitors.All().Where(watch => watch.Owner == owner)];
    }
}
