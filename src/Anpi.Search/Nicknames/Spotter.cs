using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>Where a word was spotted, in 20 ms frames.</summary>
/// <param name="Share">Of its phones, by their weights, that the patterns account for.</param>
/// <param name="Score">That share corrected for length, so that サイトウ wins over the イトウ inside it.</param>
public readonly record struct Spot(int First, int Last, double Share, double Score);

/// <summary>
/// Word spotting by partial word patterns (Komatsu et al., section 4). It knows only the recordings that it is given, so it
/// depends on the speaker and not on the acoustic model's ear. For one thread.
/// </summary>
/// <param name="radius">The COSH distance within which a frame has a code.</param>
internal sealed class Spotter(double radius = Spotter.Radius)
{
    /// <summary>The best on ten surnames that the measurement does not use. The paper's 0.55 is for spectra whose root was not taken.</summary>
    public const double Radius = 0.08;

    // The weights of a word's phones (section 4.6). A consonant is near when it differs by at most so many features.
    private const double VowelWeight = 1;
    private const double ConsonantWeight = 0.5;
    private const double NearConsonantWeight = 0.3;
    private const int NearFeatures = 2;
    private const double LengthPower = 0.5;

    // A partial match that is shorter or less close than this counts for less. The paper's lattice has no such
    // weight, and is full of stray vowels.
    private const int SureFrames = 12;
    private const double SureCloseness = 0.8;

    // A frame further than this share of the radius from every code becomes a new one.
    private const double NewCodeFrom = 0.15;

    private const int MarginFrames = 2;
    private const int MaxPhoneFrames = 10;
    private const int MaxSkippedPhones = 2;

    private readonly List<Envelope> _codebook = [];
    private readonly List<Pattern> _patterns = [];

    /// <summary>Adds a recording of a word. A frame that is near no code becomes one (section 4.2).</summary>
    /// <param name="slots">Its phones, which label it.</param>
    public void Learn(float[] samples, PhoneSlot[] slots)
    {
        PhoneSlot[] phones = [.. slots.Where(slot => slot.IsLikely)];
        if (phones.Length == 0)
        {
            return;
        }

        int start = (int)Math.Max(0, phones[0].Frame - MarginFrames);
        int end = (int)phones[^1].Frame + 2 * MarginFrames;
        List<int> codes = [];
        foreach (Envelope frame in Envelope.Of(samples).Take(start..end))
        {
            codes.Add(FindOrAddCode(frame));
        }

        (byte, int)[] labels = [.. phones.Select(slot => (slot.Best, (int)slot.Frame - start))];
        _patterns.Add(new Pattern([.. codes], labels));
    }

    /// <summary>For each frame and phone, how surely some pattern's stretch puts that phone there (section 4.5).</summary>
    public double[][] Infer(float[] samples)
    {
        float[][] heard = [.. Envelope.Of(samples).Select(ClosenessToCodes)];
        double[][] lattice = [.. heard.Select(_ => new double[Phones.Count])];
        foreach (Pattern pattern in _patterns)
        {
            foreach (PartialMatch match in PartialMatch.All(pattern.Codes, heard))
            {
                MarkPhones(lattice, pattern, match);
            }
        }

        return lattice;
    }

    /// <summary>The best way to read the word out of the inferred phones, skipping those that are unknown (section 4.6).</summary>
    public static Spot Find(byte[] word, double[][] lattice)
    {
        // [phone of the word, frame] The best path that ends with that phone at that frame.
        var paths = new PhonePath[word.Length, lattice.Length];
        PhonePath best = default;
        int bestLast = 0;
        for (int at = 0; at < word.Length; at++)
        {
            int[] near = NearConsonants(word[at]);
            for (int frame = 0; frame < lattice.Length; frame++)
            {
                double gain = Gain(word[at], near, lattice[frame]);
                if (gain > 0)
                {
                    PhonePath before = BestBefore(paths, at, frame);
                    paths[at, frame] = before with { Sum = before.Sum + gain };
                }

                if (paths[at, frame].Sum > best.Sum)
                {
                    best = paths[at, frame];
                    bestLast = frame;
                }
            }
        }

        double share = best.Sum / Math.Max(VowelWeight, word.Sum(Weight));
        return new Spot(best.First, bestLast, share, share * Math.Pow(best.Sum, LengthPower));
    }

    private static double Weight(byte phone) => Phones.IsConsonant(phone) ? ConsonantWeight : VowelWeight;

    private static int[] NearConsonants(byte phone)
    {
        bool IsNear(int other) =>
            Phones.IsConsonant(other) && DistinctiveFeatures.Distance(other, phone) <= NearFeatures;
        return Phones.IsConsonant(phone) ? [.. Enumerable.Range(0, Phones.Count).Where(IsNear)] : [];
    }

    /// <summary>What a phone earns at one frame of the lattice, as itself or as a consonant near it.</summary>
    private static double Gain(byte phone, int[] near, double[] inferred)
    {
        double gain = Weight(phone) * inferred[phone];
        foreach (int other in near)
        {
            gain = Math.Max(gain, NearConsonantWeight * inferred[other]);
        }

        return gain;
    }

    /// <summary>The best path that a phone at this frame can continue, or else an empty one that begins here.</summary>
    private static PhonePath BestBefore(PhonePath[,] paths, int at, int frame)
    {
        var best = new PhonePath(Sum: 0, First: frame);
        for (int steps = 1; steps <= Math.Min(at, MaxSkippedPhones + 1); steps++)
        {
            for (int before = Math.Max(0, frame - steps * MaxPhoneFrames); before <= frame - steps; before++)
            {
                PhonePath path = paths[at - steps, before];
                if (path.Sum > best.Sum)
                {
                    best = path;
                }
            }
        }

        return best;
    }

    private static void MarkPhones(double[][] lattice, Pattern pattern, PartialMatch match)
    {
        double byLength = Math.Min(1, (double)match.Length / SureFrames);
        double byCloseness = Math.Min(1, match.Closeness / SureCloseness);
        foreach ((byte phone, int frame) in pattern.Labels)
        {
            if (frame >= match.PatternFirst && frame <= match.PatternLast)
            {
                double[] inferred = lattice[match.FrameOf(frame)];
                inferred[phone] = Math.Max(inferred[phone], byLength * byCloseness);
            }
        }
    }

    private float[] ClosenessToCodes(Envelope frame) =>
        [.. _codebook.Select(code => (float)Math.Max(0, 1 - code.Distance(frame) / radius))];

    private int FindOrAddCode(Envelope frame)
    {
        if (_codebook.Count > 0)
        {
            (double distance, int nearest) = _codebook.Select((known, code) => (known.Distance(frame), code)).Min();
            if (distance <= radius * NewCodeFrom)
            {
                return nearest;
            }
        }

        _codebook.Add(frame);
        return _codebook.Count - 1;
    }

    /// <summary>A recorded word: the code of each frame, and the frame of each phone.</summary>
    private sealed record Pattern(int[] Codes, (byte Phone, int Frame)[] Labels);

    /// <param name="Sum">Of the gains of its phones.</param>
    /// <param name="First">The frame of its first phone.</param>
    private readonly record struct PhonePath(double Sum, int First);
}
