namespace Anpi.Audio;

/// <summary>Any rate and channels to the product's sound. The format may change on the way, as it does in chained files.</summary>
public sealed class Converter
{
    private (int Rate, int Channels, Downmix Downmix, Resampler Resampler)? _stage;

    public static IEnumerable<float[]> Convert(IEnumerable<RawBlock> blocks)
    {
        var converter = new Converter();
        foreach (RawBlock block in blocks)
        {
            yield return converter.Process(block);
        }

        yield return converter.Finish();
    }

    public float[] Process(RawBlock block)
    {
        if (_stage is { } stage && (stage.Rate, stage.Channels) == (block.Rate, block.Channels))
        {
            return stage.Resampler.Process(stage.Downmix.Process(block.Samples));
        }

        float[] rest = Finish();
        _stage = (
            block.Rate,
            block.Channels,
            new Downmix(block.Rate, block.Channels),
            new Resampler(block.Rate, Sound.Rate)
        );
        return [.. rest, .. Process(block)];
    }

    private float[] Finish() => _stage?.Resampler.Finish() ?? [];
}
