using System.Runtime.CompilerServices;

namespace Anpi.Search;

/// <summary>A stretch that a pattern and an utterance share, in frames of each; the last frames are included.</summary>
/// <param name="Closeness">The mean over its frames.</param>
internal readonly record struct PartialMatch(int PatternFirst, int PatternLast, int First, int Last, float Closeness)
{
    // A frame may be skipped once in three steps, which stretches by up to a third, and about one in ten may differ.
    private const int StepsPerSkip = 3,
        FramesPerMismatch = 10,
        MinFrames = 4;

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
            (int now, int last, int older) = (frame % 3, (frame + 2) % 3, (frame + 1) % 3);
            for (int at = 0; at < codes.Length; at++)
            {
                float closeness = heard[frame][codes[at]];
                bool fits = closeness > 0;
                for (int since = 0; since < StepsPerSkip; since++)
                {
                    Route prior =
                        since == 0 ? Better(routes[older, at + 1, StepsPerSkip - 1], routes[last, at, StepsPerSkip - 1])
                        : since < StepsPerSkip - 1 ? routes[last, at + 1, since - 1]
                        : Better(routes[last, at + 1, since - 1], routes[last, at + 1, since]);
                    prior = prior.Matched == 0 && since == StepsPerSkip - 1 ? new Route(at, frame, 0, 0, 0) : prior;
                    Route route = routes[now, at + 2, since] =
                        fits && (prior.Matched > 0 || since == StepsPerSkip - 1)
                            ? prior with
                            {
                                Matched = prior.Matched + 1,
                                Sum = prior.Sum + closeness,
                            }
                        : prior.Matched > 0 && prior.Missed * FramesPerMismatch < prior.Matched
                            ? prior with
                            {
                                Missed = prior.Missed + 1,
                            }
                        : default;
                    if (
                        fits
                        && route.Matched >= MinFrames
                        && route.Matched > longest.GetValueOrDefault((route.PatternFirst, route.First)).Matched
                    )
                    {
                        longest[(route.PatternFirst, route.First)] = (
                            route.Matched,
                            new PartialMatch(
                                route.PatternFirst,
                                at,
                                route.First,
                                frame,
                                route.Sum / (route.Matched + route.Missed)
                            )
                        );
                    }
                }
            }
        }

        return longest.Values.Select(entry => entry.Match);
    }

    /// <summary>The utterance's frame for one of the pattern's.</summary>
    public int FrameOf(int patternFrame) =>
        First + (int)Math.Round((double)(patternFrame - PatternFirst) * (Last - First) / (PatternLast - PatternFirst));

    private static Route Better(Route a, Route b) => a.Sum >= b.Sum ? a : b;

    private readonly record struct Route(int PatternFirst, int First, int Matched, int Missed, float Sum);
}
