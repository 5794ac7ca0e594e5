namespace Anpi.Search;

/// <summary>How well a reading fits a message, before its path is traced.</summary>
/// <param name="Score">With the reading's penalty taken off.</param>
/// <param name="End">The message's slot after the last that is matched.</param>
internal readonly record struct ReadingFit(PosteriorMatcher Matcher, double Score, int End)
{
    /// <summary>Null when no reading fits at all. It allocates nothing.</summary>
    public static ReadingFit? Best(TemperedSlots message, PosteriorMatcher[] matchers, bool hasAudio)
    {
        ReadingFit? best = null;
        double bestScore = double.NegativeInfinity;
        foreach (PosteriorMatcher reading in matchers)
        {
            PosteriorMatcher matcher = reading.For(hasAudio);
            (double score, int end) = matcher.Best(message);
            score -= matcher.Reading.Penalty;
            if (end > 0 && score > bestScore)
            {
                best = new ReadingFit(matcher, score, end);
                bestScore = score;
            }
        }

        return best;
    }
}
