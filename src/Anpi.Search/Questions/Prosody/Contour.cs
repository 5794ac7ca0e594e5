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
    // The paper's constants are for one man's voice, so pitch is scaled to have this median.
    private const double MedianHz = 120;
    private const double ToleranceHz = 3.5;
    private const double UsualSlopeHzPerSecond = -25;
    private const int PauseFrames = 8;

    // A dip that is fewer voiced frames than this from a pause is the same joint.
    private const int NearPauseFrames = 3;

    public Contour(double[] hertz)
    {
        Hertz = hertz;
        int[] voiced = [.. Enumerable.Range(0, hertz.Length).Where(frame => hertz[frame] > 0)];
        double scale = voiced.Length == 0 ? 1 : MedianHz / Median(voiced);
        int[] corners = Polyline(voiced, ToleranceHz / scale);
        Corners = [.. corners.Select(corner => voiced[corner])];

        int[] cuts = [0, .. Cuts(voiced, corners), voiced.Length];
        Joints = new Joint[cuts.Length - 2];
        for (int n = 0; n < Joints.Length; n++)
        {
            int[] before = voiced[cuts[n]..cuts[n + 1]];
            int[] after = voiced[cuts[n + 1]..cuts[n + 2]];
            Joints[n] = JointBetween(before, after, scale);
        }
    }

    /// <summary>For each 20 ms; 0 where there is no voice.</summary>
    public double[] Hertz { get; }

    /// <summary>The frames where the polyline bends.</summary>
    public int[] Corners { get; }

    public Joint[] Joints { get; }

    private double Median(int[] frames) => frames.Select(frame => Hertz[frame]).Order().ElementAt(frames.Length / 2);

    /// <summary>From each corner, a line to the end is shortened to its worst point until its mean error is small enough.</summary>
    /// <returns>The corners, as places in <paramref name="voiced"/>.</returns>
    private int[] Polyline(int[] voiced, double tolerance)
    {
        List<int> corners = voiced.Length == 0 ? [] : [0];
        int start = 0;
        int end = voiced.Length - 1;
        while (start < end)
        {
            double[] errors = ErrorsOfChord(voiced, start, end);
            if (errors.Average() > tolerance)
            {
                end = start + Array.IndexOf(errors, errors.Max());
            }
            else
            {
                corners.Add(end);
                start = end;
                end = voiced.Length - 1;
            }
        }

        return [.. corners];
    }

    private double[] ErrorsOfChord(int[] voiced, int start, int end)
    {
        int first = voiced[start];
        int last = voiced[end];
        double slope = (Hertz[last] - Hertz[first]) / (last - first);
        return [.. voiced[start..end].Select(frame => Math.Abs(Hertz[first] + slope * (frame - first) - Hertz[frame]))];
    }

    /// <summary>There is a joint at each pause, and at each dip of the polyline unless a pause is near.</summary>
    /// <returns>For each joint, the place in <paramref name="voiced"/> of the frame after it.</returns>
    private IEnumerable<int> Cuts(int[] voiced, int[] corners)
    {
        bool FollowsPause(int n) => voiced[n] - voiced[n - 1] > PauseFrames;
        int[] pauses = [.. Enumerable.Range(0, voiced.Length).Skip(1).Where(FollowsPause)];

        bool IsDip(int n) => Hertz[Corners[n]] < Math.Min(Hertz[Corners[n - 1]], Hertz[Corners[n + 1]]);
        IEnumerable<int> dips = Enumerable
            .Range(1, Math.Max(0, corners.Length - 2))
            .Where(IsDip)
            .Select(n => corners[n]);

        bool IsNearPause(int cut) => Array.Exists(pauses, pause => Math.Abs(pause - cut) < NearPauseFrames);
        return dips.Where(dip => !IsNearPause(dip)).Union(pauses).Order();
    }

    private Joint JointBetween(int[] before, int[] after, double scale)
    {
        Line left = FitLine(before);
        Line right = FitLine(after);
        double slopeDeviation = Math.Min(2, Math.Abs(left.HzPerSecond * scale - UsualSlopeHzPerSecond) / 100);
        double lengthSeconds = before.Length * Pitch.FrameSeconds;
        double rise = Math.Clamp((right.StartHz - left.EndHz) * scale / 50, -2, 2);
        double pauseSeconds = Math.Min(0.6, (after[0] - before[^1] - 1) * Pitch.FrameSeconds);
        int frame = (before[^1] + after[0] + 1) / 2;
        return new Joint(frame, [slopeDeviation, lengthSeconds, rise, pauseSeconds]);
    }

    /// <summary>By least squares.</summary>
    private Line FitLine(int[] frames)
    {
        double middle = frames.Average();
        double meanHz = frames.Average(frame => Hertz[frame]);
        double covariance = frames.Sum(frame => (frame - middle) * (Hertz[frame] - meanHz));
        double variance = frames.Sum(frame => (frame - middle) * (frame - middle));
        double slope = covariance / Math.Max(1, variance);
        return new Line(
            HzPerSecond: slope / Pitch.FrameSeconds,
            StartHz: meanHz + slope * (frames[0] - middle),
            EndHz: meanHz + slope * (frames[^1] - middle)
        );
    }

    private readonly record struct Line(double HzPerSecond, double StartHz, double EndHz);
}
