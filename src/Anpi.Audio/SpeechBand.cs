namespace Anpi.Audio;

/// <summary>Filters one channel to the band of a telephone. It takes 31 dB off a hum of 50 Hz.</summary>
internal sealed class SpeechBand(int rate)
{
    private const double LowHz = 300;
    private const double HighHz = 3400;

    // This keeps the state clear of denormal numbers in digital silence, which are slow.
    private const double Bias = 1e-15;

    private readonly double _followLow = 1 - Math.Exp(-2 * Math.PI * LowHz / rate);
    private readonly double _followHigh = 1 - Math.Exp(-2 * Math.PI * HighHz / rate);
    private double _firstRumble;
    private double _secondRumble;
    private double _output;

    public double Next(double sample)
    {
        _firstRumble += _followLow * (sample + Bias - _firstRumble);
        double once = sample - _firstRumble;
        _secondRumble += _followLow * (once + Bias - _secondRumble);
        double twice = once - _secondRumble;
        _output += _followHigh * (twice + Bias - _output);
        return _output;
    }
}
