using Anpi.Archive;
using Anpi.Device;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;
using Anpi.Web.Templates;

namespace Anpi.Web;

/// <summary>Turns answers and watches into what the households' templates show. It runs on the work queue's thread.</summary>
internal sealed class HouseholdPresenter(Site site, ArchiveConnection archive)
{
    // Every message is shown, but only this many are transcribed for one page.
    private const int MaxTranscripts = 20;
    private const int FirstReadings = 3;

    private const string RequestForKana =
        "お名前の読み方が分からないため、探しきれませんでした。ひらがなで入れてください。";

    private readonly Language _language = Language.OfBroadcasts(site.Latest.Adaptation);
    private int _transcripts;

    public SearchResultView SearchResult(string name, Question question, Answer answer, Bookmark searched)
    {
        Playlist playlist = answer.Playlist;
        int withSameVerdict = playlist.Items.Count(item => item.Hit.Verdict == answer.Verdict);
        bool lacksReading = question.AsksForKana && playlist.Items.Length == 0;
        string verdict = lacksReading ? RequestForKana : Japanese.Verdict(answer, withSameVerdict);
        return new SearchResultView
        {
            Name = name,
            Verdict = new VerdictView(AnswerJson.Name(answer.Verdict), verdict),
            IsFound = answer.Verdict == Verdict.Found,
            RecordingFaults = answer.Verdict == Verdict.None ? RecordingFaults() : "",
            Stations = answer.Verdict == Verdict.None ? Stations(answer.Coverage) : [],
            Readings = ReadingsTried(name, question),
            Messages = [.. playlist.Items.Select(ViewOfItem)],
            Further = [.. playlist.Further.Select(ViewOfItem)],
            Searched = WatchForm.Field(searched),
        };
    }

    public ListenView Listen(Excerpt excerpt) => new(When(excerpt), Station(excerpt), Player(excerpt));

    public WatchView[] Watches(Watch[] watches) => [.. watches.Select(ViewOfWatch)];

    private static ReadingsView? ReadingsTried(string name, Question question)
    {
        string[] tried = [.. question.Readings.Select(reading => Kana.Hiragana(reading.Kana))];
        string asTyped = Kana.Hiragana(TypedText.WithoutSpaces(TypedText.Plain(name)));
        if (question.Understood is not { } understood || tried.SequenceEqual([asTyped]))
        {
            return null;
        }

        string place = string.Concat(understood.Places);
        string people = Kana.Hiragana(string.Join('、', understood.People));
        return new ReadingsView(
            First: [.. tried.Take(FirstReadings)],
            Others: [.. tried.Skip(FirstReadings)],
            Correction: place == "" ? people : $"{place}の {people}",
            Place: place == "" ? null : place,
            IsForSeveral: understood.People.Length > 1
        );
    }

    private static VerdictView VerdictOn(News[] unplayed)
    {
        if (unplayed.Length == 0)
        {
            return new VerdictView(
                "none",
                "新しい放送は、まだ見つかっていません。良い知らせでも、悪い知らせでもありません。"
            );
        }

        return unplayed.Any(news => news.Certain)
            ? new VerdictView("found", Japanese.Prompt("news-found"))
            : new VerdictView("maybe", Japanese.Prompt("maybe"));
    }

    private CoverageView[] Stations(Coverage coverage) =>
        Array.ConvertAll(coverage.Stations, new CoverageWords(site.Clock.Now).View);

    private string RecordingFaults()
    {
        IEnumerable<FaultView> faults = Japanese
            .FaultsOf(site.Service())
            .Where(fault => Faults.StopsRecording(fault.Fault));
        return string.Concat(faults.Select(fault => fault.Said));
    }

    public static PlayerView Player(Excerpt excerpt) =>
        new(
            excerpt.Route,
            excerpt.Earlier is { } earlier ? AudioRoute.PageFor(earlier) : null,
            AudioRoute.PageFor(excerpt.Later)
        );

    /// <summary>The certain news comes first, and each kind newest first.</summary>
    private WatchView ViewOfWatch(Watch watch)
    {
        News[] unplayed = [.. watch.News.Where(news => !news.Played).Reverse().OrderBy(news => !news.Certain)];
        MessageView View(News news) => ViewOf(news.Excerpt, news.Contents, news.Certain, NameIn(news, watch));
        return new WatchView(watch.Id, watch.Name, VerdictOn(unplayed), [.. unplayed.Select(View)]);
    }

    private MessageView ViewOfItem(PlaylistItem item)
    {
        MessageView view = ViewOf(item.Excerpt, item.Contents, item.IsCertain, item.Hit.Match.Heard);
        view = item.IsCertain || view.Transcript is null ? view : view with { HeardAs = item.Hit.HeardAs };
        return item.Hit.Message.HasAudio ? view : view with { Player = null };
    }

    /// <summary>News does not keep how long its name was, so the name is matched again.</summary>
    private PhoneSlot[] NameIn(News news, Watch watch)
    {
        var message = new Message(0, 0, RecordingKind.Radio, "", 0, 0, news.Contents.Own);
        return Match.Best(message, archive.Judge.Matchers(watch.AsTyped(site.Latest.Furigana)))?.Heard ?? [];
    }

    private MessageView ViewOf(Excerpt excerpt, Contents contents, bool isCertain, PhoneSlot[] name)
    {
        var view = new MessageView(When(excerpt), isCertain, Player(excerpt), Transcript: null)
        {
            Station = Station(excerpt),
            ListWarning = excerpt.LacksHeading ? Japanese.Prompt("list-unknown") : null,
        };
        _transcripts++;
        if (_transcripts > MaxTranscripts)
        {
            return view;
        }

        return view with
        {
            Transcript = Transcribe(contents.Own, name),
            Heading = excerpt.Heading is null ? null : Word.Text(archive.Decoder.Decode(contents.Heading, _language)),
        };
    }

    private string When(Excerpt excerpt)
    {
        Moment? then = Recording.Of(site.Data, excerpt.Recording).MomentAt(excerpt.Body.StartMs);
        return Japanese.When(then, site.Clock.Now);
    }

    private string? Station(Excerpt excerpt) => Progress.Of(archive.Database, excerpt.Recording)?.Station;

    private TranscriptView Transcribe(PhoneSlot[] slots, PhoneSlot[] name)
    {
        bool IsInName(Word word) =>
            Array.Exists(slots[word.FirstSlot..word.EndSlot], slot =>
                name.Length > 0 && slot.Frame >= name[0].Frame && slot.Frame <= name[^1].Frame
            );

        Word[] words = archive.Decoder.Decode(slots, _language);
        Word[] before = [.. words.TakeWhile(word => !IsInName(word))];
        Word[] matched = words[before.Length..Math.Max(before.Length, Array.FindLastIndex(words, IsInName) + 1)];
        Word[] after = words[(before.Length + matched.Length)..];
        return new TranscriptView(Word.Text(before), matched.Length > 0 ? Word.Text(matched) : null, Word.Text(after));
    }
}
