namespace Anpi.Audio;

/// <summary>
/// How much one channel's level rises and falls at the pace of syllables. Speech swings by several decibels however
/// quiet it is, and hum or hiss by less than one however loud.
/// </summary>
internal sealed class Syllables
{
    public const double FrameSeconds = 0.04;
    public const double MemorySeconds = 3;

    private const double SyllableSeconds = 0.3;
    private const double LongMemorySeconds = 30;

    // A deeper fall is a pause, and says no more about speech.
    private const double DeepestDb = -15;

    private double _syllablePower;
    private double _squaredSwing;
    private double _longSquaredSwing;
    private long _frames;

    /// <summary>The mean of the last few seconds.</summary>
    public double Power { get; private set; }

    /// <summary>The last frame's level against that of the syllable around it.</summary>
    public double DeviationDb { get; private set; }

    public double SwingDb => Math.Sqrt(_squaredSwing);

    public double LongSwingDb => Math.Sqrt(_longSquaredSwing);

    /// <param name="floor">Power under this is not heard. It is above zero.</param>
    public void Add(double power, double floor)
    {
        _frames++;
        Power = Follow(Power, power, MemorySeconds);
        _syllablePower = Follow(_syllablePower, power, SyllableSeconds);
        DeviationDb = Math.Max(DeepestDb, 10 * Math.Log10((power + floor) / (_syllablePower + floor)));
        _squaredSwing = Follow(_squaredSwing, DeviationDb * DeviationDb, MemorySeconds);
        _longSquaredSwing = Follow(_longSquaredSwing, DeviationDb * DeviationDb, LongMemorySeconds);
    }

    /// <summary>A running mean, which is the plain mean until there are enough frames to forget some.</summary>
    public double Follow(double mean, double value, double seconds) =>
        mean + Math.Max(FrameSeconds / seconds, 1.0 / _frames) * (value - mean);
}
