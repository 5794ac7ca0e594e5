using System.Runtime.CompilerServices;

namespace Anpi.Search;

/// <summary>A stretch that a pattern and an utterance share, in frames of each; the last frames are included.</summary>
/// <param name="Closeness">The mean over its frames.</param>
internal readonly record struct PartialMatch(int PatternFirst, int PatternLast, int First, int Last, float Closeness)
{
    // A frame may be skipped once in three steps, which stretches by up to a third, and about one in ten may differ.
    private const int StepsPerSkip = 3;
    private const int FramesPerMismatch = 10;
    private const int MinFrames = 4;

    // After this many steps since a skip, a route may skip again.
    private const int MaySkip = StepsPerSkip - 1;

    public int Length => PatternLast - PatternFirst + 1;

    /// <summary>Continuous DP with the start free on both sides (Komatsu et al., section 4.4). For each start, the longest path.</summary>
    /// <param name="codes">The pattern's.</param>
    /// <param name="heard">For each frame of the utterance and each code, how close they are, from 1 down to 0 where it does not fit.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static IEnumerable<PartialMatch> All(int[] codes, float[][] heard)
    {
        Dictionary<(int, int), (int Matched, PartialMatch Match)> longest = [];
        // [frame mod 3, pattern frame + 2, steps since a skip]
        var routes = new Route[3, codes.Length + 2, StepsPerSkip];
        for (int frame = 0; frame < heard.Length; frame++)
        {
            for (int at = 0; at < codes.Length; at++)
            {
                float closeness = heard[frame][codes[at]];
                for (int since = 0; since < StepsPerSkip; since++)
                {
                    Route prior = Prior(routes, frame, at, since);
                    Route route = Extend(prior, closeness, at, frame, mayBegin: since == MaySkip);
                    routes[frame % 3, at + 2, since] = route;

                    bool mayEnd = closeness > 0 && route.Matched >= MinFrames;
                    (int, int) start = (route.PatternFirst, route.First);
                    if (mayEnd && route.Matched > longest.GetValueOrDefault(start).Matched)
                    {
                        longest[start] = (route.Matched, route.EndingAt(at, frame));
                    }
                }
            }
        }

        return longest.Values.Select(entry => entry.Match);
    }

    /// <summary>The utterance's frame for one of the pattern's.</summary>
    public int FrameOf(int patternFrame) =>
        First + (int)Math.Round((double)(patternFrame - PatternFirst) * (Last - First) / (PatternLast - PatternFirst));

    /// <summary>The best route that leads to a cell, <paramref name="since"/> steps after its last skip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Route Prior(Route[,,] routes, int frame, int at, int since)
    {
        int last = (frame + 2) % 3;
        int older = (frame + 1) % 3;
        return since switch
        {
            // It has just skipped a frame, of the utterance or of the pattern.
            0 => Better(routes[older, at + 1, MaySkip], routes[last, at, MaySkip]),
            < MaySkip => routes[last, at + 1, since - 1],
            _ => Better(routes[last, at + 1, since - 1], routes[last, at + 1, since]),
        };
    }

    /// <summary>The route with one more frame. It is empty when it cannot go on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Route Extend(Route prior, float closeness, int at, int frame, bool mayBegin)
    {
        bool fits = closeness > 0;
        if (prior.Matched == 0)
        {
            return fits && mayBegin ? new Route(at, frame, Matched: 1, Missed: 0, Sum: closeness) : default;
        }

        if (fits)
        {
            return prior with { Matched = prior.Matched + 1, Sum = prior.Sum + closeness };
        }

        bool mayMiss = prior.Missed * FramesPerMismatch < prior.Matched;
        return mayMiss ? prior with { Missed = prior.Missed + 1 } : default;
    }

    private static Route Better(Route a, Route b) => a.Sum >= b.Sum ? a : b;

    private readonly record struct Route(int PatternFirst, int First, int Matched, int Missed, float Sum)
    {
        public PartialMatch EndingAt(int patternLast, int last) =>
            new(PatternFirst, patternLast, First, last, Closeness: Sum / (Matched + Missed));
    }
}
