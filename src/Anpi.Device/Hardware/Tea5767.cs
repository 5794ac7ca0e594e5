namespace Anpi.Device;

/// <summary>The FM tuner. Iot.Device.Bindings refuses frequencies above 90 MHz, where Japan's wide FM lies.</summary>
internal static class Tea5767
{
    public const int Address = 0x60;

    private const double IntermediateHz = 225_000;
    private const double CrystalHz = 32_768;
    private const double JapaneseBandTopMegahertz = 90;

    // Bits of the third byte.
    private const byte HighSideInjection = 0x10;
    private const byte Mono = 0x08;

    // Bits of the fourth byte.
    private const byte JapaneseBand = 0x20;
    private const byte WatchCrystal = 0x10;

    /// <summary>The five bytes that tune it, for mono with 50 µs de-emphasis.</summary>
    public static byte[] Tuning(double megahertz)
    {
        int divider = (int)Math.Round(4 * (megahertz * 1e6 + IntermediateHz) / CrystalHz);
        int band = megahertz <= JapaneseBandTopMegahertz ? JapaneseBand : 0;
        return [(byte)(divider >> 8), (byte)divider, HighSideInjection | Mono, (byte)(WatchCrystal | band), 0];
    }
}
