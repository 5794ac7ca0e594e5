using Anpi.Audio;

namespace Anpi.Device;

/// <summary>Passes an input on, and tells the level of each second's loudest block.</summary>
internal sealed class MeteredInput(ISoundInput input, Action<double> tellDb) : ISoundInput
{
    private double _seconds;
    private float _loudestRms;

    public int Overruns => input.Overruns;

    public RawBlock? Read()
    {
        RawBlock? block = input.Read();
        if (block is not null)
        {
            Measure(block.Value);
        }

        return block;
    }

    public void Dispose() => input.Dispose();

    private void Measure(RawBlock block)
    {
        _loudestRms = Math.Max(_loudestRms, Sound.Rms(block.Samples));
        _seconds += block.Seconds;
        if (_seconds >= 1)
        {
            tellDb(InputLevel.Decibels(_loudestRms));
            _seconds = 0;
            _loudestRms = 0;
        }
    }
}
