using Anpi.Archive;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>Scores messages against a question on their posteriors, and gives each its confidence and verdict.</summary>
internal sealed class Judge(Calibration calibration, Func<int, int, double>? distance = null)
{
    // Part of a name, or a guessed reading, is at best an even chance of being the person.
    private const double PartialCeiling = 0.5;

    // Two adjacent phones that both sides are sure of, and that differ, as in あります and ありません.
    private const double RepeatWorstRun = -6;
    private const int MaxRepeatSlots = 600;

    private readonly Lazy<Confusions> _typed = new(() => new Confusions(calibration.Typed.Tolerance, calibration.PhoneShares, distance ?? DefaultDistance));
    private readonly Lazy<Confusions> _spoken = new(() => new Confusions(calibration.Spoken.Tolerance, calibration.PhoneShares, distance ?? DefaultDistance));

    public PosteriorMatcher[] Matchers(Question question)
    {
        Confusions confusions = (question.Spoken ? _spoken : _typed).Value;
        return [.. question.Readings.Select(reading => new PosteriorMatcher(reading, confusions, question.Spoken ? confusions.Tolerance.QuestionTemperature : 1))];
    }

    /// <summary>Best first. Where messages overlap, a name in both is given once.</summary>
    public List<Hit> Rank(Question question, IReadOnlyCollection<Match> matches, double hours)
    {
        Judgement judgement = calibration.For(question);
        double bestScore = matches.Count == 0 ? 0 : matches.Max(match => match.Score);
        List<Hit> hits = [];
        foreach ((Match match, double confidence) in matches.Select(match => (match, confidence: Confidence(match, judgement.LogOdds(Evidence.Of(match, bestScore, hours)))))
            .OrderByDescending(scored => scored.confidence).ThenByDescending(scored => scored.match.Message.Id))
        {
            Message message = match.Message;
            if (!hits.Exists(hit => message.HasAudio && hit.Message.Recording == message.Recording && Math.Abs(hit.AtMs - match.AtMs) < 1000))
            {
                hits.Add(new Hit(message, match.AtMs, confidence, judgement.VerdictFor(confidence)));
            }
        }

        return hits;
    }

    /// <summary>Whether one message says all that another does. In doubt it does not: hearing one twice is better than never hearing the other.</summary>
    public bool Contains(PhoneSlot[] whole, PhoneSlot[] part) => Math.Max(whole.Length, part.Length) <= MaxRepeatSlots
        && new PosteriorMatcher(new Reading("", part), _spoken.Value, _spoken.Value.Tolerance.MessageTemperature).Align(whole)?.WorstRun() > RepeatWorstRun;

    /// <summary>What the box plays: for <c>found</c> the distinct messages, newest first; for <c>maybe</c> the best three.</summary>
    public List<Hit> Playlist(Answer answer)
    {
        IEnumerable<Hit> hits = answer.Hits.Where(hit => answer.Verdict != Verdict.None && hit.Verdict == answer.Verdict);
        bool found = answer.Verdict == Verdict.Found;
        List<Hit> distinct = [];
        foreach (Hit hit in found ? hits.OrderByDescending(hit => (hit.Message.Recording, hit.Message.StartMs)) : hits)
        {
            if ((found || distinct.Count < 3) && !distinct.Exists(other => Contains(other.Message.Slots, hit.Message.Slots)))
            {
                distinct.Add(hit);
            }
        }

        return distinct;
    }

    private static double DefaultDistance(int a, int b) => DistinctiveFeatures.Distance(a, b);

    private static double Confidence(Match match, double logOdds)
    {
        double confidence = 1 / (1 + Math.Exp(-logOdds));
        return match.Matcher.Reading.Guessed || NameEdges.IsPartOfLongerName(match) ? PartialCeiling * confidence : confidence;
    }
}
