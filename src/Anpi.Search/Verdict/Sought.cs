using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>Which name a question asks for, as a probability for each name. For one thread.</summary>
public sealed class Sought
{
    private const int NamesPerHearing = 40;

    // With a manuscript, this share of the questions is taken to be for someone on it.
    private const double ListedShare = 0.5;

    // One voice errs in the same way twice, so two hearings count for less than twice one.
    private const double JoinedWeight = 0.75;

    // Two hearings that are less likely than this to be of one name, against two names, are not joined.
    private const double LeastAgreement = 0.1;

    /// <summary>A spoken name that is less sure than this is worth hearing again.</summary>
    internal const double Sure = 0.7;

    private readonly List<SupposedName> _names = [];
    private readonly HashSet<Pronunciation> _known = [];
    private readonly Hearing[] _hearings = [];
    private readonly Hearing[] _earlier = [];
    private readonly Dictionary<Pronunciation, (double Probability, double Guessed)> _typed = [];

    internal Sought(Question question, PosteriorMatcher[] matchers, ListedNames listed)
    {
        Question = question;
        Matchers = matchers;
        Listed = listed;
        if (question.Spoken)
        {
            _hearings = [.. question.Readings.Select(Hear)];
            _earlier = [.. question.Earlier.Select(Hear)];
            Suppose(listed.Near(matchers));
        }
        else
        {
            ReadTyped();
        }
    }

    public Question Question { get; }

    /// <summary>They find the candidates, and the place of the name in each.</summary>
    public PosteriorMatcher[] Matchers { get; }

    /// <summary>The likeliest name, and its probability. Null when nothing was heard.</summary>
    public (Pronunciation Name, double Probability)? Likeliest
    {
        get
        {
            IEnumerable<(Pronunciation Name, double Probability)> bySound = _names
                .Zip(Weights(), (name, weight) => (Name: name, weight.Probability))
                .GroupBy(way => way.Name.Sound)
                .Select(ways => (ways.MaxBy(way => way.Probability).Name.Way, ways.Sum(way => way.Probability)));
            return _names.Count == 0 ? null : bySound.MaxBy(name => name.Probability);
        }
    }

    internal bool IsUnsure => Question.Spoken && Likeliest?.Probability < Sure;

    internal ListedNames Listed { get; }

    /// <summary>Every name that has come into question so far.</summary>
    internal IReadOnlyList<SupposedName> Names => _names;

    /// <summary>A badly heard question may be for a name that only a message suggests.</summary>
    internal void Suppose(IEnumerable<Pronunciation> names) =>
        _names.AddRange(names.Where(_known.Add).Select(name => new SupposedName(name)));

    /// <summary>For each of <see cref="Names"/>, its probability, and the part of that which rests on a guessed reading.</summary>
    internal (double Probability, double Guessed)[] Weights()
    {
        if (!Question.Spoken)
        {
            return [.. _names.Select(name => _typed.GetValueOrDefault(name.Way))];
        }

        double[] priors = [.. _names.Select(PriorOf)];
        double[] latest = Posteriors(_hearings, priors);
        double guessed = Array.TrueForAll(Question.Readings, reading => reading.Guessed) ? 1 : 0;
        if (_earlier.Length == 0)
        {
            return [.. latest.Select(probability => (probability, guessed * probability))];
        }

        double[] earlier = Posteriors(_earlier, priors);
        if (Join(latest, earlier, priors) is { } joined)
        {
            return [.. joined.Select(probability => (probability, guessed * probability))];
        }

        // One of them was misheard, or the asker has turned to someone else. The earlier name is kept, but not as certain.
        return [.. latest.Zip(earlier, (now, before) => ((now + before) / 2, (guessed * now + before) / 2))];
    }

    /// <returns>Null when the two do not seem to be of one name.</returns>
    private static double[]? Join(double[] latest, double[] earlier, double[] priors)
    {
        double[] ratios = [.. priors.Select((prior, n) => latest[n] / prior * earlier[n] / prior)];
        double agreement = priors.Zip(ratios, (prior, ratio) => prior * ratio).Sum();
        double[] joined = [.. priors.Zip(ratios, (prior, ratio) => prior * Math.Pow(ratio, JoinedWeight))];
        double total = joined.Sum();
        return agreement >= LeastAgreement ? Array.ConvertAll(joined, weight => weight / total) : null;
    }

    private double PriorOf(SupposedName name)
    {
        double asListed = Listed.Holds(name.Sound) ? ListedShare / Listed.Size : 0;
        return Math.Max(name.Prior.AsQuestion, 1e-100) + asListed;
    }

    /// <summary>A request may have been cut in several ways, each with its own posterior.</summary>
    private double[] Posteriors(Hearing[] hearings, double[] priors)
    {
        double[] posteriors = new double[priors.Length];
        double allWeight = hearings.Sum(hearing => hearing.Weight);
        foreach (Hearing hearing in hearings)
        {
            double[] likelihoods = hearing.Window.Score([.. _names.Select(name => name.Way)]);
            double known = _names.Zip(likelihoods, (name, likelihood) => name.Prior.AsQuestion * likelihood).Sum();
            double unknown = Math.Max(hearing.Total - known, double.Epsilon);
            double total = unknown + priors.Zip(likelihoods, (prior, likelihood) => prior * likelihood).Sum();
            for (int n = 0; n < priors.Length; n++)
            {
                posteriors[n] += priors[n] * likelihoods[n] / total * hearing.Weight / allWeight;
            }
        }

        return posteriors;
    }

    private Hearing Hear(Reading reading)
    {
        var window = NameWindow.Whole(new Likelihoods(reading.Slots, ErrorModels.Default.Room, betweenPauses: false));
        (Pronunciation[] names, double total) = NameDecoder.Decode(
            NameModel.Default,
            window,
            NamesPerHearing,
            mayBeWord: true
        );
        Suppose(names);
        return new Hearing(window, total, Math.Exp(-reading.Penalty));
    }

    /// <summary>Someone who types kanji knows the reading, so the first reading counts in full and the others by their penalties.</summary>
    private void ReadTyped()
    {
        foreach (Reading reading in Question.Readings)
        {
            foreach ((Pronunciation way, double probability) in Pronunciation.Of(reading.Slots))
            {
                double weight = probability * Math.Exp(-reading.Penalty);
                if (weight > _typed.GetValueOrDefault(way).Probability)
                {
                    _typed[way] = (weight, reading.Guessed ? weight : 0);
                }
            }
        }

        Suppose(_typed.Keys);
    }

    /// <param name="Total">The likelihood of its sound over all names and words.</param>
    private sealed record Hearing(NameWindow Window, double Total, double Weight);
}
