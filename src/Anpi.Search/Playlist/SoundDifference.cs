using Anpi.Audio;

namespace Anpi.Search;

/// <summary>
/// How far two recordings of what may be one sound differ where they differ most. Each radio's tone, level and noise
/// are allowed for. It is the worst moment that counts and not the average, because one vowel can change a message.
/// </summary>
internal static class SoundDifference
{
    /// <summary>The second sound has this much more at either end, within which the two are lined up.</summary>
    public const int SlackMs = 50;

    // A band's noise is the level that a tenth of its frames stay under. Speech counts from a margin above that, and
    // down to a depth below the band's peaks, under which a codec keeps little.
    private const double NoiseShare = 0.1;
    private const double PeakShare = 0.95;
    private const float MarginDb = 6;
    private const float DepthDb = 25;

    // With less speech than this above the noise of both, too little has been compared.
    private const int LeastFramesPerBand = 10;
    private const int LeastBands = 6;

    // The levellers' gains are steady for about this long.
    private const int GainFrames = 50;

    private const int StepFrames = 2;

    /// <returns>In dB; null when they cannot be compared.</returns>
    public static double? Worst(float[] one, float[] withSlack)
    {
        BandLevels first = BandLevels.Of(one);
        int frames = first.Frames;
        BandLevels? second = Alignments(withSlack, frames).MaxBy(shifted => Likeness(first, shifted));
        if (second is null || frames < LeastFramesPerBand)
        {
            return null;
        }

        BandPair[] bands = [.. first.Bands.Zip(second.Bands, BandPair.Of).OfType<BandPair>()];
        return bands.Length < LeastBands ? null : WorstMoment(bands, frames);
    }

    /// <summary>Every stretch of that many frames, at steps of half a frame.</summary>
    private static IEnumerable<BandLevels> Alignments(float[] sound, int frames)
    {
        int halfFrame = Math.Min(sound.Length, BandLevels.FrameMs * Sound.SamplesPerMs / 2);
        BandLevels[] phases = [BandLevels.Of(sound), BandLevels.Of(sound[halfFrame..])];
        return phases.SelectMany(levels =>
            Enumerable.Range(0, Math.Max(0, levels.Frames - frames + 1)).Select(shift => levels.Slice(shift, frames))
        );
    }

    /// <summary>It is greatest when the two rise and fall together.</summary>
    private static double Likeness(BandLevels first, BandLevels second)
    {
        double sum = 0;
        foreach ((float[] one, float[] other) in first.Bands.Zip(second.Bands))
        {
            for (int frame = StepFrames; frame < one.Length; frame++)
            {
                sum += (one[frame] - one[frame - StepFrames]) * (other[frame] - other[frame - StepFrames]);
            }
        }

        return sum;
    }

    private static double WorstMoment(BandPair[] bands, int frames)
    {
        double worst = 0;
        for (int frame = 0; frame < frames; frame += StepFrames)
        {
            float gainDb = GainAround(bands, frame, frames);
            double meanSquare = bands.Average(band => Math.Pow(band.Difference(frame, gainDb), 2));
            worst = Math.Max(worst, Math.Sqrt(meanSquare));
        }

        return worst;
    }

    private static float GainAround(BandPair[] bands, int frame, int frames)
    {
        int first = Math.Max(0, frame - GainFrames / 2);
        IEnumerable<int> around = Enumerable.Range(first, Math.Min(GainFrames, frames - first));
        float[] gains = [.. bands.SelectMany(band => around.Where(band.AreBothLoud).Select(band.Gain))];
        return gains.Length < LeastFramesPerBand ? 0 : Quantile(gains, 0.5);
    }

    private static float Quantile(IEnumerable<float> values, double share)
    {
        float[] sorted = [.. values.Order()];
        return sorted[(int)(share * (sorted.Length - 1))];
    }

    /// <summary>One band of both sounds, brought to the same level.</summary>
    /// <param name="FloorDb">Below this, one of them says nothing.</param>
    private sealed record BandPair(float[] One, float[] Other, float FloorDb)
    {
        /// <returns>Null when noise hides the band.</returns>
        public static BandPair? Of(float[] one, float[] other)
        {
            float floor = FloorOf(one);
            float otherFloor = FloorOf(other);
            float[] gains =
            [
                .. one.Zip(other)
                    .Where(pair => pair.First > floor && pair.Second > otherFloor)
                    .Select(pair => pair.First - pair.Second),
            ];
            if (gains.Length < LeastFramesPerBand)
            {
                return null;
            }

            float gainDb = Quantile(gains, 0.5);
            return new BandPair(
                one,
                Array.ConvertAll(other, level => level + gainDb),
                Math.Max(floor, otherFloor + gainDb)
            );
        }

        public bool AreBothLoud(int frame) => Math.Min(One[frame], Other[frame]) > FloorDb;

        public float Gain(int frame) => One[frame] - Other[frame];

        public float Difference(int frame, float gainDb)
        {
            float floor = FloorDb + Math.Max(0, gainDb);
            return Math.Max(One[frame], floor) - Math.Max(Other[frame] + gainDb, floor);
        }

        private static float FloorOf(float[] band) =>
            Math.Max(Quantile(band, NoiseShare) + MarginDb, Quantile(band, PeakShare) - DepthDb);
    }
}
