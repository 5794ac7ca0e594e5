using System.Collections.Concurrent;
using System.Device.Gpio;

namespace Anpi.Testing;

/// <summary>
/// Pins in memory. An input reads high only if its pull-up was asked for, as with a real button to ground.
/// </summary>
internal sealed class TestGpio : GpioDriver
{
    private readonly ConcurrentDictionary<int, PinMode> _modes = new();
    private long _reads;

    public long Reads => Interlocked.Read(ref _reads);

    public ConcurrentDictionary<int, bool> Grounded { get; } = new();

    public ConcurrentQueue<bool> LampWrites { get; } = new();

    protected override int PinCount => 54;

    protected override void OpenPin(int pinNumber) => _modes[pinNumber] = PinMode.Input;

    protected override void ClosePin(int pinNumber) => _modes.TryRemove(pinNumber, out _);

    protected override void SetPinMode(int pinNumber, PinMode mode) => _modes[pinNumber] = mode;

    protected override PinMode GetPinMode(int pinNumber) => _modes[pinNumber];

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinValue Read(int pinNumber)
    {
        Interlocked.Increment(ref _reads);
        return _modes[pinNumber] == PinMode.InputPullUp && !Grounded.GetValueOrDefault(pinNumber);
    }

    protected override void Write(int pinNumber, PinValue value) => LampWrites.Enqueue(value == PinValue.High);

    protected override WaitForEventResult WaitForEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        CancellationToken cancellationToken
    ) => throw new NotSupportedException();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        PinChangeEventHandler callback
    ) => throw new NotSupportedException();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw new NotSupportedException();
}
