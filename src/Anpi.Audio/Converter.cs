namespace Anpi.Audio;

/// <summary>Any rate and channels to the product's sound. The format may change on the way, as it does in chained files.</summary>
public sealed class Converter
{
    private Stage? _stage;

    public static IEnumerable<float[]> Convert(IEnumerable<RawBlock> blocks, SoundReport? report = null)
    {
        var converter = new Converter();
        foreach (RawBlock block in blocks)
        {
            float[] samples = converter.Process(block);
            if (report is not null && converter._stage is { HasTwoProgrammes: true })
            {
                report.HasTwoProgrammes = true;
            }

            yield return samples;
        }

        yield return converter.Finish();
    }

    public float[] Process(RawBlock block)
    {
        if (_stage is not null && _stage.Fits(block))
        {
            return _stage.Process(block.Samples);
        }

        float[] rest = Finish();
        _stage = new Stage(block.Rate, block.Channels);
        return [.. rest, .. _stage.Process(block.Samples)];
    }

    private float[] Finish() => _stage?.Finish() ?? [];

    /// <summary>The conversion of one format.</summary>
    private sealed class Stage(int rate, int channels)
    {
        private readonly Downmix _downmix = new(rate, channels);
        private readonly Resampler _resampler = new(rate, Sound.Rate);

        public bool HasTwoProgrammes => _downmix.HasTwoProgrammes;

        public bool Fits(RawBlock block) => block.Rate == rate && block.Channels == channels;

        public float[] Process(float[] interleaved) => _resampler.Process(_downmix.Process(interleaved));

        public float[] Finish() => _resampler.Finish();
    }
}
