using System.Collections.Concurrent;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>Gives each match its confidence and verdict.</summary>
public sealed class Judge(Calibration calibration, PaperMethods? methods = null)
{
    // Part of a name, or a guessed reading, is at best an even chance of being the person.
    private const double UnsureCeiling = 0.5;

    // Whatever the regression says, a match is no surer than its likelihood ratio allows among a message's worth of places.
    private const double ChanceNats = 3;

    // Talk and imports hold no counted names, but give about as many chance matches an hour as this many would.
    private const double NamesPerHour = 300;

    // People ask for the relatives and neighbours of those who were broadcast, so a small archive has a town's near names too.
    private const double LeastNames = 1000;

    private readonly ConcurrentDictionary<Tolerance, Confusions> _confusions = [];

    internal PaperMethods Methods => methods ?? PaperMethods.All;

    /// <summary>The size of an archive, as the number of names that a question competes with.</summary>
    public static double NamesIn(double hours, double counted) =>
        Math.Max(LeastNames, Math.Max(counted, NamesPerHour * hours));

    public PosteriorMatcher[] Matchers(Question question)
    {
        Tolerance tolerance = question.Spoken ? Tolerance.Spoken : Tolerance.Typed;
        double temperature = question.Spoken ? tolerance.QuestionTemperature : 1;
        TemperedSlots againstSlots = Scratch(tolerance, temperature);
        TemperedSlots againstPhones = Scratch(tolerance.ForBestPhones(), temperature);
        PosteriorMatcher MatcherOf(Reading reading) =>
            new(reading, againstSlots) { ForBestPhones = new PosteriorMatcher(reading, againstPhones) };

        return [.. question.Readings.Concat(question.Earlier).Select(MatcherOf)];
    }

    public Sought Seek(Question question, ListedNames? listed = null) =>
        new(question, Matchers(question), listed ?? ListedNames.None);

    /// <summary>Best first. Where messages overlap, a name in both is given once.</summary>
    /// <param name="names">From <see cref="NamesIn"/>.</param>
    public List<Hit> Rank(Sought sought, IReadOnlyCollection<Match> matches, double names) =>
        Rank(calibration.For(sought.Question), Weigh(sought, matches, names));

    internal static List<Hit> Rank(Judgement judgement, IEnumerable<(Match Match, Evidence? Evidence)> weighed)
    {
        IEnumerable<Hit> bestFirst = weighed
            .Select(each => (each.Match, each.Evidence, Fitted: Confidence(judgement, each.Evidence)))
            .OrderByDescending(each =>
                (Raised(each.Fitted, each.Match, judgement), each.Fitted, each.Match.Score, each.Match.Message.Id)
            )
            .Select(each => ToHit(each.Match, each.Evidence, Raised(each.Fitted, each.Match, judgement), judgement));
        List<Hit> distinct = [];
        foreach (Hit hit in bestFirst)
        {
            if (!distinct.Exists(other => hit.Match.IsSameReading(other.Match)))
            {
                distinct.Add(hit);
            }
        }

        return distinct;
    }

    /// <summary>A hopeless match has no evidence.</summary>
    internal (Match Match, Evidence? Evidence)[] Weigh(Sought sought, IReadOnlyCollection<Match> matches, double names)
    {
        var rivals = new Rivals(sought, matches, names);
        Evidence? EvidenceFor(Match match) =>
            rivals.Weigh(match) is { } standing
                ? new Evidence(match, standing, names, sought.Question.Spoken, Methods)
                : null;
        return [.. matches.Select(match => (match, EvidenceFor(match)))];
    }

    private TemperedSlots Scratch(Tolerance tolerance, double temperature)
    {
        Confusions confusions = _confusions.GetOrAdd(tolerance, key => new Confusions(
            key,
            ErrorModels.Default.Radio.Shares,
            methods
        ));
        return new TemperedSlots(confusions, temperature, tolerance.Deletion);
    }

    private static Hit ToHit(Match match, Evidence? evidence, double confidence, Judgement judgement) =>
        new(match, confidence, judgement.VerdictFor(confidence)) { Standing = evidence?.Standing };

    /// <summary>A short surname is weak evidence of anyone, but the box must not say that it was never broadcast.</summary>
    private static double Raised(double confidence, Match match, Judgement judgement) =>
        confidence < judgement.Maybe && match.IsExact ? judgement.Maybe : confidence;

    private static double Confidence(Judgement judgement, Evidence? evidence)
    {
        if (evidence is null)
        {
            return 0;
        }

        double byChance = 1 / (1 + Math.Exp(ChanceNats - evidence.Match.Score));
        double unsure = evidence.Standing.Nearest.HoldsIt ? 1 : evidence.Standing.Unsure;
        double ceiling = 1 - (1 - UnsureCeiling) * unsure;
        return ceiling * Math.Min(judgement.Probability(evidence), byChance);
    }
}
