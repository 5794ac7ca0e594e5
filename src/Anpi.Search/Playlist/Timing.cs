using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>
/// The cheap half of knowing one airing in two recordings: most phones fall at the same moments, over seconds, which
/// nobody who reads a message twice achieves.
/// </summary>
internal static class Timing
{
    // A name's match begins at most this far apart in two copies.
    private const int SearchedFrames = 25;

    private const double LeastShare = 0.5;
    private const int LeastPhones = 6;

    private const int NearFrames = 3;
    private const float Sure = 0.8f;
    private const float Possible = 0.05f;

    /// <summary>By how many frames the other is later; null when the two do not keep time.</summary>
    /// <param name="roughFrames">Where to look, such as the distance between a name's places in them.</param>
    public static long? Offset(PhoneSlot[] one, PhoneSlot[] other, long roughFrames)
    {
        int[] votes = Votes(one, other, roughFrames - SearchedFrames);
        int WithNeighbours(int at) => votes[at - 1] + votes[at] + votes[at + 1];
        int best = Enumerable.Range(1, votes.Length - 2).MaxBy(at => (WithNeighbours(at), votes[at]));
        int phones = Math.Min(one.Count(slot => slot.IsLikely), other.Count(slot => slot.IsLikely));
        bool keepTime = WithNeighbours(best) >= Math.Max(LeastPhones, LeastShare * phones);
        return keepTime ? roughFrames - SearchedFrames + best : null;
    }

    /// <summary>Whether at some moment each is sure of a phone that the other rules out.</summary>
    public static bool Contradict(PhoneSlot[] one, PhoneSlot[] other, long offsetFrames)
    {
        IEnumerable<long> unconfirmed = SureAndUnconfirmed(other, one, -offsetFrames)
            .Select(frame => frame - offsetFrames);
        long[] ofOne = [.. SureAndUnconfirmed(one, other, offsetFrames)];
        return unconfirmed.Any(frame => Array.Exists(ofOne, near => Math.Abs(near - frame) <= NearFrames));
    }

    private static IEnumerable<long> SureAndUnconfirmed(PhoneSlot[] slots, PhoneSlot[] witness, long offsetFrames)
    {
        bool Confirms(PhoneSlot near, PhoneSlot slot) =>
            Math.Abs(near.Frame - offsetFrames - slot.Frame) <= NearFrames
            && Array.Exists(near.Guesses, guess => guess.Phone == slot.Best && guess.Probability >= Possible);

        return slots
            .Where(slot => Array.Exists(slot.Guesses, guess => guess.Probability >= Sure))
            .Where(slot => !Array.Exists(witness, near => Confirms(near, slot)))
            .Select(slot => slot.Frame);
    }

    /// <summary>For each offset from the least on, how many phones of the one stand at that distance in the other.</summary>
    private static int[] Votes(PhoneSlot[] one, PhoneSlot[] other, long leastFrames)
    {
        int[] votes = new int[2 * SearchedFrames + 1];
        int first = 0;
        foreach (PhoneSlot slot in one.Where(slot => slot.IsLikely))
        {
            long origin = slot.Frame + leastFrames;
            while (first < other.Length && other[first].Frame < origin)
            {
                first++;
            }

            for (int n = first; n < other.Length && other[n].Frame - origin < votes.Length; n++)
            {
                if (other[n].IsLikely && other[n].Best == slot.Best && other[n].Frame >= origin)
                {
                    votes[other[n].Frame - origin]++;
                }
            }
        }

        return votes;
    }
}
