using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Runtime.InteropServices;

namespace Anpi.Device;

/// <summary>Buttons between a pin and ground, and a lamp from a pin to ground. Pins that cannot be had are a fault, and are tried again.</summary>
internal sealed class GpioPanel(Func<GpioDriver> openDriver, Settings settings, Faults faults) : IPanel
{
    private readonly int?[] _pins = [settings.ButtonPin, settings.VolumeUpPin, settings.VolumeDownPin];
    private GpioController? _controller;
    private long _retryAt;
    private bool _lit;

    /// <summary>Finds the header's chip by its label, since chip numbers move between kernels.</summary>
    public static GpioDriver OpenChip(string label)
    {
        // libgpiod 2 is libgpiod.so.3 (trixie), and libgpiod 1 is libgpiod.so.2 (bookworm).
        bool isVersion2 = NativeLibrary.TryLoad("libgpiod.so.3", out _);
#pragma warning disable SDGPIO0001 // Marked experimental, but the only driver that works on trixie.
        IList<GpioChipInfo> chips =
            isVersion2 ? LibGpiodV2Driver.GetAvailableChips()
            : NativeLibrary.TryLoad("libgpiod.so.2", out _) ? LibGpiodDriver.GetAvailableChips()
            : throw new IOException("libgpiod is not installed");
        GpioChipInfo header = chips.FirstOrDefault(chip =>
            label == Settings.Auto ? chip.Label.StartsWith("pinctrl-", StringComparison.Ordinal) : chip.Label == label
        )
            ?? throw new IOException(
                $"no GPIO chip '{label}' among: {string.Join(", ", chips.Select(chip => chip.Label).DefaultIfEmpty("none"))}"
            );
        return isVersion2 ? new LibGpiodV2Driver(header.Id) : new LibGpiodDriver(header.Id);
#pragma warning restore SDGPIO0001
    }

    /// <summary>The library has no common base for its failures.</summary>
    public static bool IsFailure(Exception error) =>
        error
            is IOException
                or UnauthorizedAccessException
                or InvalidOperationException
                or ArgumentException
                or NotSupportedException
                or DllNotFoundException
                or EntryPointNotFoundException
        || error.GetType().Name == "GpiodException";

    public bool IsDown(Key key) =>
        _pins[(int)key] is int pin
        && Use(controller => controller.Read(pin) == (settings.PressedIsHigh ? PinValue.High : PinValue.Low));

    public void Light(bool on)
    {
        _lit = on;
        Use(controller =>
        {
            controller.Write(settings.LampPin, on);
            return true;
        });
    }

    public void Dispose()
    {
        _controller?.Dispose();
        _controller = null;
    }

    private bool Use(Func<GpioController, bool> use)
    {
        try
        {
            if (_controller is null && Environment.TickCount64 >= _retryAt)
            {
                _retryAt = Environment.TickCount64 + 2000;
                _controller = new GpioController(openDriver());
                Array.ForEach([.. _pins.OfType<int>()], pin =>
                    _controller.OpenPin(pin, settings.PressedIsHigh ? PinMode.InputPullDown : PinMode.InputPullUp)
                );
                _controller.OpenPin(settings.LampPin, PinMode.Output, _lit);
                faults.Clear(this);
            }

            return _controller is not null && use(_controller);
        }
        catch (Exception error) when (IsFailure(error))
        {
            Dispose();
            faults.Report(this, Fault.NoButton, error.Message);
            return false;
        }
    }
}
