using Anpi.Archive;
using Anpi.Device;
using Anpi.Files;
using Anpi.Search;
using Anpi.Web.Templates;

namespace Anpi.Web;

/// <summary>
/// The sentences whose wording needs care. They are the speaker's own, from <c>prompts.tsv</c>, so that the page and
/// the speaker never differ.
/// </summary>
internal static class Japanese
{
    private static readonly Dictionary<string, string> Prompts = TabSeparated
        .Rows(Shipped.Path("prompts/prompts.tsv"), "name")
        .ToDictionary(row => row.Fields[0], row => row.Fields[1]);

    private static readonly Dictionary<Fault, string> Remedies = new()
    {
        [Fault.NoRadio] = "ラジオ用の USB 入力を、差し直してください。",
        [Fault.BadSignal] = "ラジオの音量を下げて、局を合わせ直してください。",
        [Fault.CardReadOnly] = "中身を新しいカードに写して、カードを取り替えてください。",
        [Fault.SwappedCards] = "ラジオとマイクの差し込みを元に戻すか、設置の確認をやり直してください。",
        [Fault.NoWifi] = "別の基板かLANケーブルを使うか、設定でWi-Fiを切ってください。",
        [Fault.NoSignal] = "ラジオの電源、局、音量、ケーブルを確かめてください。",
        [Fault.CardFull] = "カードのほかのファイルを消すか、大きいカードに替えてください。",
        [Fault.CardFailing] = "電源を入れ直してください。直らなければ、カードを替えてください。",
        [Fault.NoMicrophone] = "マイクをつないだ USB 機器を、差し直してください。",
        [Fault.NoSpeaker] = "スピーカーをつないだ USB 機器を、差し直してください。",
        [Fault.StuckButton] = "ボタンの上のものをどけて、配線を確かめてください。",
        [Fault.NoButton] = "anpi.conf の [gpio] を確かめてください。",
        [Fault.NoTuner] = "チューナーの配線を確かめるか、anpi.conf の fm_mhz を消してください。",
        [Fault.NoBatteryMeter] = "電池計の配線を確かめるか、anpi.conf の battery_address を消してください。",
        [Fault.BadConfig] = "anpi.conf のその行を直して、電源を入れ直してください。",
        [Fault.BadManuscript] = "そのファイルを直すか、フォルダから消してください。",
        [Fault.LowBattery] = "電池を充電するか、交換してください。",
        [Fault.UnderVoltage] = "2.5 A 以上の電源と、短くて太いケーブルを使ってください。",
    };

    /// <summary>The synthesiser needs the number spelled out; a reader does not.</summary>
    public static string Prompt(string name) =>
        Prompts[name].Replace("、イチ、ナナ、イチ", "（171）", StringComparison.Ordinal);

    public static string Span(TimeSpan span) =>
        span switch
        {
            { TotalMinutes: < 1 } => $"{span.TotalSeconds:F0}秒",
            { TotalMinutes: < 59.5 } => $"{span.TotalMinutes:F0}分",
            { TotalDays: < 2 } => $"{span.TotalHours:F0}時間",
            _ => $"{span.TotalDays:F0}日",
        };

    public static string Date(Moment moment) => moment.InJapan.ToString("M月d日 H時m分", null);

    /// <summary>When something was broadcast, by the rules of <see cref="Wording.When"/>.</summary>
    public static string When(Moment? then, Moment now)
    {
        if (then is { Verified: true })
        {
            return Date(then) + Prompt("around");
        }

        if (Wording.When(then, now) is [Speech.Prompt only])
        {
            return Prompt(only.Name);
        }

        var age = TimeSpan.FromMilliseconds(now.UptimeMs - then!.UptimeMs);
        return Prompt("about") + Span(age) + Prompt("ago");
    }

    /// <summary>What the box would say before playing anything.</summary>
    public static string Verdict(Answer answer, int messages)
    {
        string verdict = answer.Verdict switch
        {
            Search.Verdict.Found => $"{Prompt("found")}{messages}件{Prompt("found-end")}",
            Search.Verdict.Maybe when messages > 0 => Prompt("maybe"),
            Search.Verdict.Maybe => Prompt("none-advice"),
            _ => NotHeardIn(answer.Coverage),
        };
        return answer.Complete ? verdict : Prompt("cut-short") + verdict;
    }

    /// <summary>A service's faults, each with what the box says of it and its remedy.</summary>
    public static FaultView[] FaultsOf(ServiceReport? service) =>
        service is null ? [] : [.. service.Known.SelectMany(report => Describe(report.Fault, report.Detail, service))];

    /// <summary>A station by the number that the box speaks, and by its name.</summary>
    public static string NameOf(StationReport station) => $"{station.Number}番のラジオ（{station.Name}）";

    /// <summary>Once for each station that has the fault, or else once for the box.</summary>
    private static IEnumerable<FaultView> Describe(Fault fault, string detail, ServiceReport service)
    {
        string name = Wording.Name(fault);
        FaultView plain = Describe(fault, detail);
        FaultView Of(StationReport station) =>
            plain with
            {
                Said = $"{NameOf(station)}：{plain.Said}",
                Detail = station.Faults[name],
                Station = station.Number,
            };

        StationReport[] failing = Array.FindAll(service.Stations ?? [], station => station.Faults.ContainsKey(name));
        return failing.Select(Of).DefaultIfEmpty(plain);
    }

    private static FaultView Describe(Fault fault, string detail) =>
        new(fault, Prompt(Wording.PromptFor(fault)), Remedies[fault], detail);

    private static string NotHeardIn(Coverage coverage)
    {
        string searched = Span(TimeSpan.FromSeconds(coverage.SearchableSeconds));
        string none =
            coverage.SearchableSeconds < 1 ? Prompt("none-empty") : Prompt("about") + searched + Prompt("none");
        string backlog = coverage.BacklogSeconds >= Wording.BacklogSeconds ? Prompt("none-backlog") : "";
        string stations = string.Concat(CoverageWording.Stations(coverage).Select(Prompt));
        return stations + none + backlog + Prompt("none-advice");
    }
}
