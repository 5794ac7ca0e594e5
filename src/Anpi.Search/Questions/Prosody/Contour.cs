using Anpi.Audio;

namespace Anpi.Search;

/// <summary>A place where a sentence may divide, with what its connection rate is computed from.</summary>
/// <param name="Terms">
/// How far the slope before it is from a phrase's usual one, that phrase's length, and the rise after it (Komatsu's d, l and g);
/// and the pause, which the paper leaves out.
/// </param>
public sealed record Joint(int Frame, double[] Terms);

/// <summary>A sentence's pitch, its polyline and its joints (Komatsu et al., sections 3.2 and 3.3).</summary>
public sealed class Contour
{
    // The paper's are for one man's voice, so pitch is scaled to have this median.
    private const double Voice = 120,
        Tolerance = 3.5,
        UsualSlope = -25;
    private const int PauseFrames = 8;

    public Contour(double[] hertz)
    {
        Hertz = hertz;
        int[] voiced = [.. Enumerable.Range(0, hertz.Length).Where(frame => hertz[frame] > 0)];
        double scale =
            voiced.Length == 0 ? 1 : Voice / voiced.Select(frame => hertz[frame]).Order().ElementAt(voiced.Length / 2);
        int[] corners = Polyline(voiced, Tolerance / scale);
        Corners = [.. corners.Select(corner => voiced[corner])];
        // A joint lies before the voiced frame of its number: at each dip of the polyline, unless a pause is near, and at each pause.
        int[] pauses =
        [
            .. Enumerable.Range(1, Math.Max(0, voiced.Length - 1)).Where(n => voiced[n] - voiced[n - 1] > PauseFrames),
        ];
        int[] cuts =
        [
            0,
            .. Enumerable
                .Range(1, Math.Max(0, corners.Length - 2))
                .Where(n => hertz[Corners[n]] < Math.Min(hertz[Corners[n - 1]], hertz[Corners[n + 1]]))
                .Select(n => corners[n])
                .Where(cut => !Array.Exists(pauses, pause => Math.Abs(pause - cut) < 3))
                .Union(pauses)
                .Order(),
            voiced.Length,
        ];
        Joints =
        [
            .. Enumerable
                .Range(1, cuts.Length - 2)
                .Select(n =>
                {
                    (int[] before, int[] after) = (voiced[cuts[n - 1]..cuts[n]], voiced[cuts[n]..cuts[n + 1]]);
                    ((double slope, _, double end), (_, double start, _)) = (Line(before), Line(after));
                    return new Joint(
                        (before[^1] + after[0] + 1) / 2,
                        [
                            Math.Min(2, Math.Abs(slope * scale - UsualSlope) / 100),
                            before.Length * Pitch.FrameSeconds,
                            Math.Clamp((start - end) * scale / 50, -2, 2),
                            Math.Min(0.6, (after[0] - before[^1] - 1) * Pitch.FrameSeconds),
                        ]
                    );
                }),
        ];
    }

    /// <summary>For each 20 ms; 0 where there is no voice.</summary>
    public double[] Hertz { get; }

    /// <summary>The frames where the polyline bends.</summary>
    public int[] Corners { get; }

    public Joint[] Joints { get; }

    /// <summary>From each corner, a line to the end is shortened to its worst point until its mean error is small enough.</summary>
    private int[] Polyline(int[] voiced, double tolerance)
    {
        List<int> corners = voiced.Length == 0 ? [] : [0];
        for (int start = 0, end = voiced.Length - 1; start < end; )
        {
            double slope = (Hertz[voiced[end]] - Hertz[voiced[start]]) / (voiced[end] - voiced[start]);
            double[] errors =
            [
                .. voiced[start..end]
                    .Select(frame => Math.Abs(Hertz[voiced[start]] + slope * (frame - voiced[start]) - Hertz[frame])),
            ];
            if (errors.Average() > tolerance)
            {
                end = start + Array.IndexOf(errors, errors.Max());
            }
            else
            {
                corners.Add(end);
                (start, end) = (end, voiced.Length - 1);
            }
        }

        return [.. corners];
    }

    /// <summary>By least squares: hertz a second, and the pitch at both ends.</summary>
    private (double Slope, double Start, double End) Line(int[] frames)
    {
        (double middle, double mean) = (frames.Average(), frames.Average(frame => Hertz[frame]));
        double slope =
            frames.Sum(frame => (frame - middle) * (Hertz[frame] - mean))
            / Math.Max(1, frames.Sum(frame => (frame - middle) * (frame - middle)));
        return (slope / Pitch.FrameSeconds, mean + slope * (frames[0] - middle), mean + slope * (frames[^1] - middle));
    }
}
