using Anpi.Manuscripts;
using Anpi.Search;
using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;

namespace Anpi.Tests;

/// <summary>The page in Debian's Chromium, at a phone's width.</summary>
public sealed class BrowserTests : IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>\"'&amp;";

    private readonly Served _served = new();
    private readonly ChromeDriver _browser;

    public BrowserTests()
    {
        static string OnPath(string program) => Tool.Run("sh", ["-c", $"command -v {program}"]).Output.Trim();
        var options = new ChromeOptions { BinaryLocation = OnPath("chromium") };
        options.AddArguments([
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--autoplay-policy=no-user-gesture-required",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ]);
        options.EnableMobileEmulation(
            new OpenQA.Selenium.Chromium.ChromiumMobileEmulationDeviceSettings
            {
                UserAgent = "phone",
                Width = 360,
                Height = 740,
                PixelRatio = 1,
            }
        );
        _browser = new ChromeDriver(ChromeDriverService.CreateDefaultService(OnPath("chromedriver")), options);
        _browser.Navigate().GoToUrl(_served.Url);
    }

    public void Dispose()
    {
        _browser.Dispose();
        _served.Dispose();
    }

    [Fact]
    public void A_household_searches_listens_reads_and_watches()
    {
        Send("name", "水谷 健一");
        Assert.Equal("そのお名前の放送が、1件あります。", Text(".verdict"));
        Assert.Equal("ミズタニケンイチ", Text("mark"));
        Assert.Contains("機械が聞き取った", Text("article"));
        Assert.True(Holds("document.documentElement.scrollWidth <= 360"));
        Assert.True(
            Holds("performance.getEntriesByType('resource').every(entry => entry.name.startsWith(location.origin))")
        );
        _browser.ExecuteScript("window.sound = document.querySelector('audio'); sound.play()");
        Tool.WaitFor(() => Holds("sound.currentTime > 0.2 && sound.duration > 6"));

        Send("name", Markup);
        Assert.Equal(Markup, _browser.FindElement(By.Id("name")).GetAttribute("value"));
        Assert.Empty(_browser.FindElements(By.TagName("img")));
        Send("name", "\"たちばな\" & さゆり");
        Assert.Contains("「\"たちばな\" & さゆり」", Text("h2"));
        Assert.Matches("見つかりませんでした。.*良い知らせでも、悪い知らせでもありません。.*171", Text(".verdict"));

        Click("form[action='/watch'] button");
        Assert.Contains("まだ見つかっていません", Text("section"));
        _served.Scratch.Ingest(Sample.Message(1));
        Tool.WaitFor(() => new WatchList(_served.Scratch.Data.VisitorWatches, 1).All()[0].News.Length > 0);
        _browser.Navigate().Refresh();
        Assert.Equal("お待ちの名前が、放送されました。", Text("section .verdict"));
        Assert.Equal("タチバナサユリ", Text("section mark"));
        Click("form[action='/unwatch'] button");
        Assert.Empty(_browser.FindElements(By.TagName("section")));
    }

    [Fact]
    public void A_household_corrects_a_reading_and_then_listens_through_the_day()
    {
        Send("name", "桜町の水谷 明美");
        Assert.Equal("桜町の みずたにあけみ", _browser.FindElement(By.Id("reading")).GetAttribute("value"));
        Assert.Empty(_browser.FindElements(By.CssSelector(".verdict.found")));
        Send("reading", "桜町の みずたにけんいち");
        Assert.Equal(("そのお名前の放送が、1件あります。", "ミズタニケンイチ"), (Text(".verdict"), Text("mark")));

        Click("h1 a");
        Click("#browse");
        Click("a.day");
        Assert.Contains("ミズタニケンイチ", Text("article + article .transcript"));
        Assert.True(Holds("document.documentElement.scrollWidth <= 360"));
        _browser.ExecuteScript("window.sound = document.querySelector('audio'); sound.play()");
        Tool.WaitFor(() => Holds("sound.currentTime > 0.2 && sound.duration > 6"));
    }

    [Fact]
    public void A_technician_gives_the_pin_uploads_a_list_and_sets_the_clock_and_another_site_cannot()
    {
        Click("footer a");
        Send("pin", "111111");
        Assert.Equal("暗証番号が違います。", Text("[role=alert]"));
        Send("pin", Served.Pin);

        _browser
            .FindElement(By.Id("file"))
            .SendKeys(_served.Scratch.Text("<img src=x onerror=alert(1)>.csv", "氏名\n平野 真紀子\n"));
        Click("#upload");
        Assert.StartsWith("平野 真紀子：ヒラノ マキコ", Text("#preview li"));
        Assert.Empty(new ManuscriptShelf(_served.Scratch.Data.Manuscripts).All());
        Click("#take");
        Assert.Equal("<img src=x onerror=alert(1)>.csv（1人）", Text(".manuscript"));
        _browser.FindElement(By.Id("file")).SendKeys(_served.Scratch.Text("two.csv", "<b>甲氏名,乙氏名\nあ,い\n"));
        Click("#upload");
        Assert.Contains("two.csv: more than one column could hold the name (<b>甲氏名", Text("[role=alert]"));
        Assert.Empty(_browser.FindElements(By.CssSelector("img, b")));

        Click("#clock button");
        Assert.Matches("月.*日 .*時.*分", Text("#time"));
        Archive.Moment now = Device.Clock.Of(_served.Scratch.Data).Stamp();
        Assert.True(now.Verified);
        Assert.InRange((now.Utc - DateTimeOffset.UtcNow).TotalMinutes, -2, 2);

        string form =
            $"<form method=post action='{_served.Url}/staff/remove'><input name=id value=1><button></button></form>";
        _browser.Navigate().GoToUrl("file://" + _served.Scratch.Text("other.html", form));
        Click("button");
        Assert.Equal("ほかのページからは、送れません。", Text("[role=alert]"));
        Assert.Single(new ManuscriptShelf(_served.Scratch.Data.Manuscripts).All());
    }

    private bool Holds(string condition) => (bool)_browser.ExecuteScript($"return {condition}")!;

    private string Text(string selector) => _browser.FindElement(By.CssSelector(selector)).Text;

    private void Send(string id, string text)
    {
        _browser.FindElement(By.Id(id)).Clear();
        _browser.FindElement(By.Id(id)).SendKeys(text);
        Click($"#{id} + button");
    }

    /// <summary>Returns once the next page has loaded.</summary>
    private void Click(string selector)
    {
        _browser.ExecuteScript("window.old = true");
        _browser.FindElement(By.CssSelector(selector)).Click();
        Tool.WaitFor(() => Holds("!window.old && document.readyState === 'complete'"));
    }
}
