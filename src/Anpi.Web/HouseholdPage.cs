using System.Security.Cryptography;
using Anpi.Archive;
using Anpi.Device;
using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;
using Microsoft.AspNetCore.Http;

namespace Anpi.Web;

/// <summary>Searching and watching. A visitor is a random cookie, given when a name is first watched; nothing that is searched for is kept.</summary>
internal sealed class HouseholdPage(Site site, WebWorkQueue queue)
{
    private const string Cookie = "anpi-visitor";
    private const int MaxWatches = 10,
        MaxShown = 20,
        DefaultTop = 5,
        MaxTop = 100;

    public async Task<IResult> Home(HttpContext context) =>
        Html.Page(
            "安否の放送を探す",
            $"{Form("")}{(Own(context) is { Length: > 0 } own ? await queue.Do(tools => Watches(tools, own), context.RequestAborted) : null)}"
        );

    /// <summary>A post, so that no name stays in the history of a phone that is passed around.</summary>
    public async Task<IResult> Search(HttpContext context)
    {
        string name = await Field(context, "name");
        try
        {
            return await queue.Do(tools => Result(tools, name), context.RequestAborted);
        }
        catch (BadInputException)
        {
            return Html.Page(
                "名前を読めませんでした",
                $"""<p class="warning" role="alert">名前を読めませんでした。ひらがなで、{TypedName.MaxLength}文字までで入れてください。</p>{Form(name)}""",
                StatusCodes.Status400BadRequest
            );
        }
    }

    public async Task<IResult> Api(HttpContext context)
    {
        long began = System.Diagnostics.Stopwatch.GetTimestamp();
        string name = context.Request.Query["q"].FirstOrDefault()
            ?? throw new BadInputException("give the name as ?q=");
        int top =
            context.Request.Query["top"].FirstOrDefault() is not { } text ? DefaultTop
            : int.TryParse(text, out int number) && number is >= 1 and <= MaxTop ? number
            : throw new BadInputException($"top must be from 1 to {MaxTop}");
        return Results.Content(
            await queue.Do(
                tools =>
                    Question.Typed(name) is var question
                        ? AnswerJson
                            .Of(
                                null,
                                question,
                                tools.Searcher.Search(question, top),
                                top,
                                System.Diagnostics.Stopwatch.GetElapsedTime(began)
                            )
                            .ToJsonString()
                        : "",
                context.RequestAborted
            ),
            "application/json"
        );
    }

    public async Task<IResult> Watch(HttpContext context)
    {
        string name = (await Field(context, "name")).Trim(),
            token = context.Request.Cookies[Cookie] ?? RandomNumberGenerator.GetHexString(32);
        bool kept = await queue.Do(
            tools =>
            {
                (Bookmark since, Answer answer) = (
                    Bookmark.Now(site.Data, tools.Database),
                    tools.Searcher.Search(Question.Typed(name))
                );
                Watch[] all = site.Visitors.All();
                return all.Length < site.Visitors.Limit
                    && all.Count(watch => watch.Owner == Owner(token)) < MaxWatches
                    && site.Visitors.Add(name, null, since, answer.Playlist().Take(MaxShown), Owner(token)) is not null;
            },
            context.RequestAborted
        );
        context.Response.Cookies.Append(
            Cookie,
            token,
            new CookieOptions
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
                MaxAge = TimeSpan.FromDays(365),
            }
        );
        return kept
            ? SeeOther(context, "/")
            : Guard.Refusal(
                context,
                StatusCodes.Status409Conflict,
                $"これ以上は、覚えられません。一人{MaxWatches}件までです。係の人に相談してください。",
                ""
            );
    }

    public async Task<IResult> Unwatch(HttpContext context)
    {
        string id = await Field(context, "id");
        Array.ForEach([.. Own(context).Where(watch => $"{watch.Id}" == id)], watch => site.Visitors.Remove(watch.Id));
        return SeeOther(context, "/");
    }

    public static IResult SeeOther(HttpContext context, string path)
    {
        context.Response.Headers.Location = path;
        return Results.StatusCode(StatusCodes.Status303SeeOther);
    }

    public static async Task<string> Field(HttpContext context, string name) =>
        context.Request.HasFormContentType
            ? (await context.Request.ReadFormAsync(context.RequestAborted))[name].FirstOrDefault() ?? ""
            : throw new BadInputException("a form was expected");

    private static string Owner(string token) =>
        Convert.ToHexStringLower(SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(token)));

    private static Html Form(string name) =>
        $"""
            <form method="post" action="/search" role="search"><label for="name">探している人の、名字と名前<br><small>ひらがなで入れると、よく見つかります。</small></label>
            <input id="name" name="name" value="{name}" required maxlength="{TypedName.MaxLength}" autocomplete="off" enterkeyhint="search"><button>探す</button></form>
            """;

    private Watch[] Own(HttpContext context) =>
        context.Request.Cookies[Cookie] is { } token
            ? [.. site.Visitors.All().Where(watch => watch.Owner == Owner(token))]
            : [];

    private IResult Result(Tools tools, string name)
    {
        var question = Question.Typed(name);
        Answer answer = tools.Searcher.Search(question);
        List<Hit> hits = answer.Playlist();
        (var language, string verdict) = (
            Language.OfBroadcasts(site.Latest.Adaptation),
            Japanese.Verdict(answer, hits.Count(hit => hit.Verdict == answer.Verdict))
        );
        IEnumerable<string> faults =
            answer.Verdict == Verdict.None
                ? Japanese
                    .FaultsOf(site.Service())
                    .Where(fault => Faults.StopsRecording(fault.Fault))
                    .Select(fault => fault.Said)
                : [];
        // The title is the first thing that a screen reader says.
        return Html.Page(
            verdict,
            $"""
            <h2>「{name}」を探しました</h2><p class="verdict {AnswerJson.Name(
                answer.Verdict
            )}" role="status">{verdict}{string.Concat(faults)}</p>
            {Html.When(
                !name.All(letter => Kana.IsKana(letter) || char.IsWhiteSpace(letter)),
                $"<p><small>「{string.Join("」「", question.Readings.Take(3).Select(reading => reading.Kana))}」などの読み方で探しました。違うときは、ひらがなで入れてください。</small></p>"
            )}
            {Html.When(
                answer.Verdict == Verdict.Found,
                $"<p>同じ名前の、別の人のこともあります。最後まで聞いてください。</p>"
            )}
            {hits.Take(MaxShown).Select(hit =>
                Article(
                    hit.Message.Recording,
                    hit.Message.StartMs,
                    hit.Message.EndMs,
                    hit.Verdict == Verdict.Found,
                    hit.Message.HasAudio,
                    tools.Decoder.Decode(hit.Message.Slots, language),
                    hit.Match.Alignment
                )
            )}
            {Html.When(hits.Count > MaxShown, $"<p>新しい{MaxShown}件を、表示しています。</p>")}
            <form method="post" action="/watch"><input type="hidden" name="name" value="{name}"><button class="plain">この名前の放送を待つ</button></form>
            <p><small>新しい放送があると、はじめのページに出ます。この電話だけに出ます。</small></p><h2>別の名前で探す</h2>{Form(
                ""
            )}
            """
        );
    }

    private Html Article(
        long recording,
        long startMs,
        long endMs,
        bool certain,
        bool hasAudio,
        Word[] words,
        Alignment? match
    )
    {
        bool IsMatched(Word word) => word.EndSlot > match?.First && word.FirstSlot <= match.Last;
        string when = Japanese.When(Recording.Of(site.Data, recording).MomentAt(startMs), site.Clock.Now);
        return $"""
            <article><h3>{when}</h3>{Html.When(!certain, $"<p class=\"warning\">別の人かもしれません。</p>")}
            {(
                hasAudio
                    ? Html.Of(
                        $"""<audio controls preload="none" aria-label="放送の録音。{when}" src="/audio/{recording}/{startMs}-{endMs}.wav"></audio>"""
                    )
                    : Html.Of($"<p>この放送の音は、この箱にはありません。</p>")
            )}
            <p><small>機械が聞き取った文です。間違いがあります。必ず、音で確かめてください。</small></p>
            <p class="transcript">{Word.Text(words.TakeWhile(word => !IsMatched(word)))}{Html.When(
                words.Any(IsMatched),
                $"<mark>{Word.Text(words.Where(IsMatched))}</mark>"
            )}{Word.Text(words.SkipWhile(word => !IsMatched(word)).SkipWhile(IsMatched))}</p></article>
            """;
    }

    private Html Watches(Tools tools, Watch[] own)
    {
        var language = Language.OfBroadcasts(site.Latest.Adaptation);
        Html Item(Watch watch, News news)
        {
            PhoneSlot[] slots = Posteriorgram.Decode(news.Posteriors, 0);
            return Article(
                news.Recording,
                news.StartMs,
                news.EndMs,
                news.Certain,
                hasAudio: true,
                tools.Decoder.Decode(slots, language),
                Match
                    .Best(
                        new Message(0, 0, RecordingKind.Radio, "", 0, 0, slots),
                        tools.Judge.Matchers(Question.Typed(watch.Name))
                    )
                    ?.Alignment
            );
        }

        return $"""
            <h2>放送を待っている名前</h2>{own.Select(watch => watch.News.Where(news => !news.Played).TakeLast(MaxShown / 4).Reverse().ToArray() is var fresh ? Html.Of($"""
                <section><h3>{watch.Name}</h3><p class="verdict {(fresh.Length == 0 ? "none" : fresh.Any(news => news.Certain) ? "found" : "maybe")}">{(fresh.Length == 0
                    ? "新しい放送は、まだ見つかっていません。良い知らせでも、悪い知らせでもありません。" : Japanese.Prompt(fresh.Any(news => news.Certain) ? "news-found" : "maybe"))}</p>
                {fresh.Select(news => Item(watch, news))}
                <form method="post" action="/unwatch"><input type="hidden" name="id" value="{watch.Id}"><button class="plain">「{watch.Name}」を待つのをやめる</button></form></section>
                """) : null!)}<p><a href="/">新しい放送がないか、見直す</a></p>
            """;
    }
}
