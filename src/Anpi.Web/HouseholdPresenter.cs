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
    public const int MaxMessages = 20;

    private const int MaxNewsEach = 5;
    private const int MaxReadings = 3;

    private readonly Language _language = Language.OfBroadcasts(site.Latest.Adaptation);

    public SearchResultView SearchResult(string name, Question question, Answer answer)
    {
        List<Hit> playlist = answer.Playlist();
        int withSameVerdict = playlist.Count(hit => hit.Verdict == answer.Verdict);
        return new SearchResultView
        {
            Name = name,
            Verdict = new VerdictView(AnswerJson.Name(answer.Verdict), Japanese.Verdict(answer, withSameVerdict)),
            IsFound = answer.Verdict == Verdict.Found,
            RecordingFaults = answer.Verdict == Verdict.None ? RecordingFaults() : "",
            GuessedReadings = GuessedReadings(name, question),
            Messages = [.. playlist.Take(MaxMessages).Select(ViewOfHit)],
            HasMore = playlist.Count > MaxMessages,
        };
    }

    public WatchView[] Watches(Watch[] watches) => [.. watches.Select(ViewOfWatch)];

    private static string[]? GuessedReadings(string name, Question question)
    {
        bool isAllKana = name.All(letter => Kana.IsKana(letter) || char.IsWhiteSpace(letter));
        return isAllKana ? null : [.. question.Readings.Take(MaxReadings).Select(reading => reading.Kana)];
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

    private string RecordingFaults()
    {
        IEnumerable<FaultView> faults = Japanese
            .FaultsOf(site.Service())
            .Where(fault => Faults.StopsRecording(fault.Fault));
        return string.Concat(faults.Select(fault => fault.Said));
    }

    private WatchView ViewOfWatch(Watch watch)
    {
        News[] newestFirst = [.. watch.News.Where(news => !news.Played).TakeLast(MaxNewsEach).Reverse()];
        MessageView[] messages = [.. newestFirst.Select(news => ViewOfNews(watch, news))];
        return new WatchView(watch.Id, watch.Name, VerdictOn(newestFirst), messages);
    }

    private MessageView ViewOfHit(Hit hit)
    {
        Message message = hit.Message;
        return new MessageView(
            When(message.Recording, message.StartMs),
            IsCertain: hit.Verdict == Verdict.Found,
            message.HasAudio ? AudioRoute.Url(message.Recording, message.StartMs, message.EndMs) : null,
            Transcribe(message.Slots, hit.Match.Alignment)
        );
    }

    private MessageView ViewOfNews(Watch watch, News news)
    {
        // News does not keep where in its message the name was, so the name is matched again.
        PhoneSlot[] slots = Posteriorgram.Decode(news.Posteriors, 0);
        var message = new Message(0, 0, RecordingKind.Radio, "", 0, 0, slots);
        Match? match = Match.Best(message, archive.Judge.Matchers(Question.Typed(watch.Name)));
        return new MessageView(
            When(news.Recording, news.StartMs),
            news.Certain,
            AudioRoute.Url(news.Recording, news.StartMs, news.EndMs),
            Transcribe(slots, match?.Alignment)
        );
    }

    private string When(long recording, long startMs)
    {
        Moment? then = Recording.Of(site.Data, recording).MomentAt(startMs);
        return Japanese.When(then, site.Clock.Now);
    }

    private TranscriptView Transcribe(PhoneSlot[] slots, Alignment? name)
    {
        bool IsInName(Word word) => name is not null && word.EndSlot > name.First && word.FirstSlot <= name.Last;

        Word[] words = archive.Decoder.Decode(slots, _language);
        Word[] before = [.. words.TakeWhile(word => !IsInName(word))];
        Word[] matched = [.. words.Where(IsInName)];
        Word[] after = [.. words.Skip(before.Length).SkipWhile(IsInName)];
        return new TranscriptView(Word.Text(before), matched.Length > 0 ? Word.Text(matched) : null, Word.Text(after));
    }
}
