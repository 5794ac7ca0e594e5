namespace Anpi.Search;

/// <summary>
/// Weighs each match against its rivals: every other name and word that may have been read there, the manuscripts' names,
/// and the other matches. R is a <see cref="NameFit.Ratio"/>, and the sums are over the names that come into question.
/// </summary>
internal sealed class Rivals
{
    // The best matches are decoded and compared with each other. The rest are only compared with the question.
    private const int Leaders = 8;

    // The share of names that are read a second time within the archive.
    private const double ReadAgain = 0.3;

    // One announcer errs in the same way twice, so a second reading counts by the root of its ratio, and that ratio is bounded.
    private const double MostFromRepeats = 100;

    // A match this far behind the best, and so weak by itself, is not worth weighing.
    private const double HopelessNats = 15;
    private const double WeakNats = 5;

    // A match with lower odds than this has lost already, and its nearest rival is not looked for.
    private const double LeastOdds = 0.01;

    private readonly Sought _sought;
    private readonly double _names;
    private readonly double _bestScore;
    private readonly Fitted[] _leaders;
    private readonly (double Probability, double Guessed)[] _asked;

    /// <param name="names">How many names the archive holds.</param>
    public Rivals(Sought sought, IReadOnlyCollection<Match> matches, double names)
    {
        _sought = sought;
        _names = names;
        _bestScore = matches.Select(match => match.Score).DefaultIfEmpty().Max();
        Match[] leading = [.. matches.Where(IsWorthWeighing).OrderByDescending(match => match.Score).Take(Leaders)];
        NameStretch[] stretches = Array.ConvertAll(leading, match => new NameStretch(match));
        foreach ((Match match, NameStretch stretch) in leading.Zip(stretches))
        {
            sought.Suppose(stretch.Likeliest);
            sought.Suppose(sought.Listed.Near(match.Heard));
        }

        _asked = sought.Weights();
        _leaders = [.. leading.Zip(stretches, Fit)];
    }

    /// <returns>Null for a hopeless match.</returns>
    public Standing? Weigh(Match match)
    {
        if (!IsWorthWeighing(match))
        {
            return null;
        }

        Fitted? leader = Array.Find(_leaders, leader => ReferenceEquals(leader.Match, match));
        (_, NameStretch stretch, NameFit[] fits) = leader ?? Fit(match, new NameStretch(match));
        double ratio = Sum(n => _asked[n].Probability * fits[n].Ratio);
        if (ratio == 0)
        {
            return null;
        }

        double[] elsewhere = ReadElsewhere(match);
        double supported = Sum(n => _asked[n].Probability * fits[n].Ratio * elsewhere[n]) / ratio;
        double listed = ListedRivals(fits, ratio);
        double readAgain = supported / (1 + Sum(n => fits[n].WholePosterior * (elsewhere[n] - 1)));
        double otherReadings = Math.Sqrt(Math.Clamp(readAgain, 1 / MostFromRepeats, MostFromRepeats));
        double sameName = Math.Min(1, SameName(fits)) / listed;
        return new Standing
        {
            Odds = otherReadings * ratio / _names / listed,
            SameName = otherReadings * sameName / (otherReadings * sameName + 1 - sameName),
            OtherReadings = otherReadings,
            Nearest = ratio / _names < LeastOdds ? default : AgainstNearest(stretch, fits),
            Unsure = Math.Min(
                1,
                Sum(n => _asked[n].Probability * fits[n].HalfRatio + _asked[n].Guessed * fits[n].Ratio) / ratio
            ),
        };
    }

    private Fitted Fit(Match match, NameStretch stretch) => new(match, stretch, stretch.Fit(_sought.Names));

    private bool IsWorthWeighing(Match match) => match.Score >= Math.Min(_bestScore - HopelessNats, WeakNats);

    private double Sum(Func<int, double> term) => Enumerable.Range(0, _asked.Length).Sum(term);

    /// <summary>For each name, how much likelier the other matches make it: 1 + Σ R over the number of names.</summary>
    private double[] ReadElsewhere(Match match)
    {
        NameFit[][] others =
        [
            .. _leaders
                .Where(leader => !match.IsSameReading(leader.Match) && !match.MayBeCopyOf(leader.Match))
                .Select(leader => leader.Fits),
        ];
        return
        [
            .. Enumerable
                .Range(0, _asked.Length)
                .Select(n => 1 + ReadAgain / _names * others.Sum(fits => fits[n].Ratio)),
        ];
    }

    /// <summary>The name that best joins the question to the stretch, against the likeliest there that the question did not say.</summary>
    private NearestRival AgainstNearest(NameStretch stretch, NameFit[] fits)
    {
        int best = Enumerable.Range(0, _asked.Length).MaxBy(n => _asked[n].Probability * fits[n].Ratio);
        SupposedName name = _sought.Names[best];
        double Asked(string sound) => Sum(n => _sought.Names[n].Sound == sound ? _asked[n].Probability : 0);
        double asked = Asked(name.Sound);
        SupposedName[] others =
        [
            .. stretch.Likeliest.Where(other => Asked(other.Sound) < asked).Select(other => new SupposedName(other)),
        ];
        if (others.Length == 0 || name.Prior.IsWord > 0.5)
        {
            // A word that is no name has no nearest name to beat.
            return new NearestRival(Likelier: 1, FitsBetter: 1, IsLonger: false);
        }

        (SupposedName rival, NameFit fit) = others.Zip(stretch.Fit(others)).MaxBy(other => other.Second.WholePosterior);
        return new NearestRival(
            Likelier: fits[best].Posterior / (fit.WholePosterior + 1e-30),
            FitsBetter: fits[best].Ratio / (fit.Ratio + 1e-30),
            IsLonger: rival.Sound.Contains(name.Sound, StringComparison.Ordinal)
        );
    }

    /// <summary>The probability that the question and the message are one name, if asking for a name did not make it likelier.</summary>
    private double SameName(NameFit[] fits)
    {
        ILookup<string, int> bySound = Enumerable.Range(0, _asked.Length).ToLookup(n => _sought.Names[n].Sound);
        return bySound.Sum(ways =>
            Math.Min(1, ways.Sum(n => _asked[n].Probability)) * Math.Min(1, ways.Sum(n => fits[n].Posterior))
        );
    }

    /// <summary>How much likelier the message is once other listed people count. The one who is asked for gains nothing by being listed.</summary>
    private double ListedRivals(NameFit[] fits, double ratio)
    {
        ListedNames listed = _sought.Listed;
        ILookup<string, int> bySound = Enumerable
            .Range(0, _asked.Length)
            .Where(n => listed.Holds(_sought.Names[n].Sound))
            .ToLookup(n => _sought.Names[n].Sound);
        double IsAsked(IEnumerable<int> ways) => ways.Sum(n => _asked[n].Probability * fits[n].Ratio) / ratio;
        double Rival(IEnumerable<int> ways) =>
            IsAsked(ways) > 0.5 ? 0 : ways.Max(n => fits[n].Ratio - fits[n].HalfRatio);
        return 1 + bySound.Sum(Rival) / listed.Size;
    }

    /// <param name="Fits">One for each name that has come into question.</param>
    private sealed record Fitted(Match Match, NameStretch Stretch, NameFit[] Fits);
}
