using Anpi.Archive;

namespace Anpi.Search;

/// <summary>Scores messages against a question on their posteriors, and gives each its confidence and verdict.</summary>
public sealed class Judge(Calibration calibration, PaperMethods? methods = null)
{
    // Part of a name, or a guessed reading, is at best an even chance of being the person.
    private const double PartialCeiling = 0.5;

    // Whatever the regression says, a match is no surer than its likelihood ratio allows among a message's worth of places.
    private const double ChanceNats = 3;

    private readonly Lazy<Confusions> _typed = new(() =>
        new Confusions(calibration.Typed.Tolerance, calibration.PhoneShares, methods)
    );
    private readonly Lazy<Confusions> _spoken = new(() =>
        new Confusions(calibration.Spoken.Tolerance, calibration.PhoneShares, methods)
    );

    internal PaperMethods Methods => methods ?? PaperMethods.All;

    public PosteriorMatcher[] Matchers(Question question)
    {
        Confusions confusions = (question.Spoken ? _spoken : _typed).Value;
        var tempered = new TemperedSlots(
            confusions,
            question.Spoken ? confusions.Tolerance.QuestionTemperature : 1,
            confusions.Tolerance.Deletion
        );
        return [.. question.Readings.Select(reading => new PosteriorMatcher(reading, confusions, tempered))];
    }

    /// <summary>Best first. Where messages overlap, a name in both is given once.</summary>
    public static List<Hit> Distinct(IEnumerable<Hit> hits)
    {
        List<Hit> distinct = [];
        foreach (
            Hit hit in hits.OrderByDescending(hit => hit.Confidence)
                .ThenByDescending(hit => (hit.Match.Score, hit.Message.Id))
        )
        {
            if (
                !distinct.Exists(other =>
                    hit.Message.HasAudio
                    && other.Message.Recording == hit.Message.Recording
                    && Math.Abs(other.AtMs - hit.AtMs) < 1000
                )
            )
            {
                distinct.Add(hit);
            }
        }

        return distinct;
    }

    /// <inheritdoc cref="Distinct"/>
    public List<Hit> Rank(Question question, IReadOnlyCollection<Match> matches, double hours)
    {
        double bestScore = matches.Count == 0 ? 0 : matches.Max(match => match.Score);
        return Distinct(
            matches.Select(match =>
                Again(
                    question,
                    new Hit(match, 0, Verdict.None),
                    Confidence(
                        match,
                        Logistic.Of(
                            calibration.For(question).Weights,
                            Evidence.Of(question, match, bestScore, hours, Methods)
                        )
                    )
                )
            )
        );
    }

    /// <summary>The hit with another confidence, and the verdict that goes with it.</summary>
    public Hit Again(Question question, Hit hit, double confidence)
    {
        // A short surname is weak evidence of anyone, but the box must not say that it was never broadcast.
        Judgement judgement = calibration.For(question);
        confidence = confidence < judgement.Maybe && hit.Match.IsExact ? judgement.Maybe : confidence;
        return hit with { Confidence = confidence, Verdict = judgement.VerdictFor(confidence) };
    }

    /// <summary>The probability that a spoken question is the listed name, from <see cref="ListedNames.Nearest"/>.</summary>
    public double IsListed(double[] evidence) => Logistic.Of(calibration.Listed, evidence);

    private static double Confidence(Match match, double fitted) =>
        (match.Matcher.Reading.Guessed || NameEdges.IsPartOfLongerName(match) ? PartialCeiling : 1)
        * Math.Min(fitted, 1 / (1 + Math.Exp(ChanceNats - match.Score)));
}
