using Anpi.Archive;

namespace Anpi.Search;

/// <summary>Scores messages against a question on their posteriors, and gives each its confidence and verdict.</summary>
internal sealed class Judge(Calibration calibration)
{
    // Part of a name, or a guessed reading, is at best an even chance of being the person.
    private const double PartialCeiling = 0.5;

    private readonly Lazy<Confusions> _typed = new(() => new Confusions(calibration.Typed.Tolerance, calibration.PhoneShares));
    private readonly Lazy<Confusions> _spoken = new(() => new Confusions(calibration.Spoken.Tolerance, calibration.PhoneShares));

    public PosteriorMatcher[] Matchers(Question question)
    {
        Confusions confusions = (question.Spoken ? _spoken : _typed).Value;
        var tempered = new TemperedSlots(confusions, question.Spoken ? confusions.Tolerance.QuestionTemperature : 1, confusions.Tolerance.Deletion);
        return [.. question.Readings.Select(reading => new PosteriorMatcher(reading, confusions, tempered))];
    }

    /// <summary>Best first. Where messages overlap, a name in both is given once.</summary>
    public List<Hit> Rank(Question question, IReadOnlyCollection<Match> matches, double hours)
    {
        Judgement judgement = calibration.For(question);
        double bestScore = matches.Count == 0 ? 0 : matches.Max(match => match.Score);
        List<Hit> hits = [];
        foreach ((Match match, double fitted) in matches.Select(match => (match, fitted: Confidence(match, judgement.LogOdds(Evidence.Of(question, match, bestScore, hours)))))
            .OrderByDescending(scored => scored.fitted).ThenByDescending(scored => scored.match.Message.Id))
        {
            // A short surname is weak evidence of anyone, but the box must not say that it was never broadcast.
            double confidence = fitted < judgement.Maybe && match.IsExact ? judgement.Maybe : fitted;
            Message message = match.Message;
            if (!hits.Exists(hit => message.HasAudio && hit.Message.Recording == message.Recording && Math.Abs(hit.AtMs - match.AtMs) < 1000))
            {
                hits.Add(new Hit(message, match.AtMs, confidence, judgement.VerdictFor(confidence)));
            }
        }

        return [.. hits.OrderByDescending(hit => hit.Confidence)];
    }

    private static double Confidence(Match match, double logOdds) =>
        (match.Matcher.Reading.Guessed || NameEdges.IsPartOfLongerName(match) ? PartialCeiling : 1) / (1 + Math.Exp(-logOdds));
}
