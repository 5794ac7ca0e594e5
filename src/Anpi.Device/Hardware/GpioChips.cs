using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Runtime.InteropServices;

namespace Anpi.Device;

#pragma warning disable SDGPIO0001 // Marked experimental, but the only driver that works on trixie.

/// <summary>Finds the header's chip by its label, since chip numbers move between kernels.</summary>
internal static class GpioChips
{
    // libgpiod 2 is in trixie, and libgpiod 1 is in bookworm.
    private const string Libgpiod2 = "libgpiod.so.3";
    private const string Libgpiod1 = "libgpiod.so.2";

    public static GpioDriver Open(string label)
    {
        if (NativeLibrary.TryLoad(Libgpiod2, out _))
        {
            return new LibGpiodV2Driver(Find(label, LibGpiodV2Driver.GetAvailableChips()).Id);
        }

        if (NativeLibrary.TryLoad(Libgpiod1, out _))
        {
            return new LibGpiodDriver(Find(label, LibGpiodDriver.GetAvailableChips()).Id);
        }

        throw new IOException("libgpiod is not installed");
    }

    private static GpioChipInfo Find(string label, IList<GpioChipInfo> chips)
    {
        GpioChipInfo? header = chips.FirstOrDefault(chip => Matches(chip, label));
        if (header is not null)
        {
            return header;
        }

        string labels = string.Join(", ", chips.Select(chip => chip.Label).DefaultIfEmpty("none"));
        throw new IOException($"no GPIO chip '{label}' among: {labels}");
    }

    private static bool Matches(GpioChipInfo chip, string label) =>
        label == Settings.Auto ? chip.Label.StartsWith("pinctrl-", StringComparison.Ordinal) : chip.Label == label;
}
