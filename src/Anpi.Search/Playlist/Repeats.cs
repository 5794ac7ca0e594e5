using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>
/// Knows a message that is read again. One phone may be all that tells 兄 from 姉, or 四日 from 八日, so it takes two
/// for the same only when every phone, every vowel's length and the rhythm agree. Most repeats through noise fail that,
/// and are played again.
/// </summary>
internal static class Repeats
{
    private const int MaxSlots = 900;

    // Two slots agree when their guesses overlap this much, by the Bhattacharyya coefficient.
    private const double LeastOverlap = 0.7;
    private const double MaxLengthDifference = 0.6;

    // A phone that the net missed, or a vowel that is long in one of them, still takes its time.
    private const int MaxDriftFrames = 4;
    private const int PauseFrames = 16;

    public static bool AreSame(Contents one, Contents other) =>
        AreSame(one.Own, other.Own) && AreSame(one.Heading, other.Heading);

    /// <summary>Whether the two can be aligned with no step on which they disagree.</summary>
    private static bool AreSame(PhoneSlot[] one, PhoneSlot[] other)
    {
        if (Math.Max(one.Length, other.Length) > MaxSlots)
        {
            return false;
        }

        // Each path is known by the slots that it has used up, and by the last pair that it matched.
        var paths = new Stack<(int One, int Other, long OneFrame, long OtherFrame)>([(0, 0, -1, -1)]);
        HashSet<(int, int)> reached = [];
        while (paths.TryPop(out var path))
        {
            (int a, int b, long frameA, long frameB) = path;
            if (a == one.Length && b == other.Length)
            {
                return true;
            }

            if (!reached.Add((a, b)))
            {
                continue;
            }

            if (a < one.Length && MayBeNothing(one[a]))
            {
                paths.Push(path with { One = a + 1 });
            }

            if (b < other.Length && MayBeNothing(other[b]))
            {
                paths.Push(path with { Other = b + 1 });
            }

            bool hasPair = a < one.Length && b < other.Length;
            if (
                hasPair
                && Agree(one[a], other[b])
                && (frameA < 0 || KeepTime(one[a].Frame - frameA, other[b].Frame - frameB))
            )
            {
                paths.Push((a + 1, b + 1, one[a].Frame, other[b].Frame));
            }
        }

        return false;
    }

    private static bool MayBeNothing(PhoneSlot slot) => Math.Sqrt(1 - slot.Presence) >= LeastOverlap;

    private static bool KeepTime(long gap, long otherGap) =>
        Math.Abs(gap - otherGap) <= MaxDriftFrames || Math.Min(gap, otherGap) >= PauseFrames;

    private static bool Agree(PhoneSlot one, PhoneSlot other)
    {
        double overlap = Math.Sqrt((1 - one.Presence) * (1 - other.Presence));
        foreach (Guess guess in one.Guesses)
        {
            overlap += Math.Sqrt(
                guess.Probability * Array.Find(other.Guesses, same => same.Phone == guess.Phone).Probability
            );
        }

        return overlap >= LeastOverlap && Math.Abs(one.Long - other.Long) <= MaxLengthDifference;
    }
}
