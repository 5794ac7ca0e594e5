using Anpi.Audio;

namespace Anpi.Device;

/// <summary>Measures of how loud an input is.</summary>
internal static class InputLevel
{
    /// <summary>The level of digital silence.</summary>
    public const double FloorDb = -100;

    private const double FloorRms = 1e-5;
    private const float ClippedAbove = 0.99f;

    public static double Decibels(double rms) => 20 * Math.Log10(rms + FloorRms);

    public static int ClippedSamples(RawBlock block) => block.Samples.Count(sample => MathF.Abs(sample) > ClippedAbove);
}
