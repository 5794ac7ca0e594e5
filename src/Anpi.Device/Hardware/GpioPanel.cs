using System.Device.Gpio;

namespace Anpi.Device;

/// <summary>
/// Buttons between a pin and ground, and a lamp from a pin to ground. Pins that cannot be had are a fault, and are
/// tried again.
/// </summary>
internal sealed class GpioPanel(Func<GpioDriver> openDriver, Settings settings, TimeProvider time, Faults faults)
    : IPanel
{
    private const int RetryMs = 2000;

    // In the order of Key.
    private readonly int?[] _keyPins = [settings.ButtonPin, settings.VolumeUpPin, settings.VolumeDownPin];
    private GpioController? _controller;
    private long _retryAtMs;
    private bool _isLit;

    public static GpioPanel OnChip(Settings settings, Faults faults) =>
        new(() => GpioChips.Open(settings.GpioChip), settings, TimeProvider.System, faults);

    public bool IsDown(Key key)
    {
        if (_keyPins[(int)key] is not int pin)
        {
            return false;
        }

        PinValue pressed = settings.PressedIsHigh ? PinValue.High : PinValue.Low;
        bool isDown = false;
        Use(controller => isDown = controller.Read(pin) == pressed);
        return isDown;
    }

    public void Light(bool on)
    {
        _isLit = on;
        Use(controller => controller.Write(settings.LampPin, on));
    }

    public void Dispose()
    {
        _controller?.Dispose();
        _controller = null;
    }

    /// <summary>The library has no common base for its failures.</summary>
    private static bool IsFailure(Exception error) =>
        error
            is IOException
                or UnauthorizedAccessException
                or InvalidOperationException
                or ArgumentException
                or NotSupportedException
                or DllNotFoundException
                or EntryPointNotFoundException
        || error.GetType().Name == "GpiodException";

    /// <summary>Does nothing while the pins cannot be had.</summary>
    private void Use(Action<GpioController> use)
    {
        try
        {
            if (_controller is null && time.UptimeMs() >= _retryAtMs)
            {
                _retryAtMs = time.UptimeMs() + RetryMs;
                OpenPins();
                faults.Clear(this);
            }

            if (_controller is not null)
            {
                use(_controller);
            }
        }
        catch (Exception error) when (IsFailure(error))
        {
            Dispose();
            faults.Report(this, Fault.NoButton, error.Message);
        }
    }

    private void OpenPins()
    {
        _controller = new GpioController(openDriver());
        PinMode keyMode = settings.PressedIsHigh ? PinMode.InputPullDown : PinMode.InputPullUp;
        foreach (int pin in _keyPins.OfType<int>())
        {
            _controller.OpenPin(pin, keyMode);
        }

        _controller.OpenPin(settings.LampPin, PinMode.Output, _isLit);
    }
}
