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

    // Section 4.6. A partial match that is short or not close counts for less: the paper's lattice has no such weight, and is full of stray vowels.
    private const double Vowel = 1,
        Consonant = 0.5,
        NearConsonant = 0.3,
        LengthPower = 0.5,
        SureCloseness = 0.8,
        NewCodeFrom = 0.15;
    private const int NearFeatures = 2,
        SureFrames = 12,
        Margin = 2,
        MaxPhoneFrames = 10,
        MaxSkipped = 2;

    private readonly List<Envelope> _codebook = [];
    private readonly List<(int[] Codes, (byte Phone, int Frame)[] Phones)> _patterns = [];

    /// <summary>Adds a recording of a word. A frame that is near no code becomes one (section 4.2).</summary>
    /// <param name="slots">Its phones, which label it.</param>
    public void Learn(float[] samples, PhoneSlot[] slots)
    {
        if (
            slots.Where(slot => slot.IsLikely).ToArray()
            is not ([PhoneSlot first, ..] and [.., PhoneSlot last] and var phones)
        )
        {
            return;
        }

        int start = (int)Math.Max(0, first.Frame - Margin);
        _patterns.Add(
            (
                [.. Envelope.Of(samples).Take(start..((int)last.Frame + 2 * Margin)).Select(CodeOf)],
                [.. phones.Select(slot => (slot.Best, (int)slot.Frame - start))]
            )
        );
    }

    /// <summary>For each frame and phone, how surely some pattern's stretch puts that phone there (section 4.5).</summary>
    public double[][] Infer(float[] samples)
    {
        float[][] heard =
        [
            .. Envelope
                .Of(samples)
                .Select(frame =>
                    _codebook.Select(code => (float)Math.Max(0, 1 - code.Distance(frame) / radius)).ToArray()
                ),
        ];
        double[][] lattice = [.. heard.Select(_ => new double[Phones.Count])];
        foreach ((int[] codes, (byte Phone, int Frame)[] phones) in _patterns)
        {
            foreach (PartialMatch match in PartialMatch.All(codes, heard))
            {
                foreach (
                    (byte phone, int frame) in phones.Where(phone =>
                        phone.Frame >= match.PatternFirst && phone.Frame <= match.PatternLast
                    )
                )
                {
                    ref double sure = ref lattice[match.FrameOf(frame)][phone];
                    sure = Math.Max(
                        sure,
                        Math.Min(1, (double)match.Length / SureFrames) * Math.Min(1, match.Closeness / SureCloseness)
                    );
                }
            }
        }

        return lattice;
    }

    /// <summary>The best way to read the word out of the inferred phones, skipping those that are unknown (section 4.6).</summary>
    public static Spot Find(byte[] word, double[][] lattice)
    {
        static double Weight(int phone) => Phones.IsConsonant(phone) ? Consonant : Vowel;
        var best = new (double Sum, int First)[word.Length, lattice.Length];
        (double Sum, int First, int Last) top = default;
        for (int at = 0; at < word.Length; at++)
        {
            int[] near =
            [
                .. Enumerable
                    .Range(0, Phones.Count)
                    .Where(phone =>
                        Phones.IsConsonant(phone)
                        && Phones.IsConsonant(word[at])
                        && DistinctiveFeatures.Distance(phone, word[at]) <= NearFeatures
                    ),
            ];
            for (int frame = 0; frame < lattice.Length; frame++)
            {
                double gain = Weight(word[at]) * lattice[frame][word[at]];
                foreach (int phone in near)
                {
                    gain = Math.Max(gain, NearConsonant * lattice[frame][phone]);
                }

                (double Sum, int First) from = (0, frame);
                for (int steps = 1; gain > 0 && steps <= Math.Min(at, MaxSkipped + 1); steps++)
                {
                    for (int before = Math.Max(0, frame - steps * MaxPhoneFrames); before <= frame - steps; before++)
                    {
                        from = best[at - steps, before].Sum > from.Sum ? best[at - steps, before] : from;
                    }
                }

                best[at, frame] = gain > 0 ? (from.Sum + gain, from.First) : default;
                top = best[at, frame].Sum > top.Sum ? (best[at, frame].Sum, from.First, frame) : top;
            }
        }

        double share = top.Sum / Math.Max(Vowel, word.Sum(phone => Weight(phone)));
        return new Spot(top.First, top.Last, share, share * Math.Pow(top.Sum, LengthPower));
    }

    private int CodeOf(Envelope frame)
    {
        (double distance, int code) = _codebook
            .Select((known, code) => (known.Distance(frame), code))
            .DefaultIfEmpty((double.MaxValue, 0))
            .Min();
        _codebook.AddRange(distance <= radius * NewCodeFrom ? [] : [frame]);
        return distance <= radius * NewCodeFrom ? code : _codebook.Count - 1;
    }
}
