using System.Device.I2c;
using Iot.Device.Adc;

namespace Anpi.Device;

/// <summary>The optional parts on the I2C bus, and the power supply. They raise no events, so they are checked now and then.</summary>
/// <param name="open">From an address to the device.</param>
internal sealed class Accessories(Settings settings, Func<int, I2cDevice> open, string root = "/")
{
    private const int TunerAddress = 0x60,
        RetuneEveryChecks = 30,
        LowChecks = 3,
        SagMemoryChecks = 150;
    private const double RecoveryVolts = 0.1;

    private int _sinceTuned = RetuneEveryChecks,
        _lowChecks,
        _sinceSag = SagMemoryChecks;

    public double? BatteryVolts { get; private set; }

    public static Accessories OnBus(Settings settings, string root = "/") =>
        new(
            settings,
            address =>
                I2cDevice.Create(new I2cConnectionSettings(settings.I2cBus ?? Hardware.HeaderBus(root), address)),
            root
        );

    /// <summary>
    /// The TEA5767's five bytes, for mono with 50 µs de-emphasis. Iot.Device.Bindings refuses frequencies above 90 MHz,
    /// where Japan's wide FM lies.
    /// </summary>
    public static byte[] Tuning(double megahertz)
    {
        const double IntermediateHz = 225_000,
            CrystalHz = 32_768;
        const byte HighSideInjection = 0x10,
            Mono = 0x08,
            JapaneseBand = 0x20,
            WatchCrystal = 0x10;
        int divider = (int)Math.Round(4 * (megahertz * 1e6 + IntermediateHz) / CrystalHz);
        return
        [
            (byte)(divider >> 8),
            (byte)divider,
            HighSideInjection | Mono,
            (byte)(WatchCrystal | (megahertz <= 90 ? JapaneseBand : 0)),
            0,
        ];
    }

    public void Check(Faults faults)
    {
        // The tuner forgets its station when its power dips, and cannot be asked whether it has.
        if (
            settings.FmMegahertz is double megahertz
            && ++_sinceTuned >= RetuneEveryChecks
            && Talk(TunerAddress, Fault.NoTuner, faults, tuner => tuner.Write(Tuning(megahertz)))
        )
        {
            _sinceTuned = 0;
        }

        if (settings.BatteryAddress is int address && Talk(address, Fault.NoBatteryMeter, faults, ReadBattery))
        {
            // A loud prompt makes the voltage dip, so one low reading is not a flat battery.
            _lowChecks =
                BatteryVolts < settings.LowVolts + (_lowChecks >= LowChecks ? RecoveryVolts : 0) ? _lowChecks + 1 : 0;
            faults.Report(
                Fault.LowBattery,
                Fault.LowBattery,
                _lowChecks >= LowChecks ? $"the battery is at {BatteryVolts:F1} V" : null
            );
        }

        _sinceSag = Hardware.IsUnderVoltage(root) == true ? 0 : Math.Min(SagMemoryChecks, _sinceSag + 1);
        faults.Report(
            Fault.UnderVoltage,
            Fault.UnderVoltage,
            _sinceSag < SagMemoryChecks ? "the power supply's voltage has sagged" : null
        );
    }

    private void ReadBattery(I2cDevice device)
    {
        using var meter = new Ina219(device);
        BatteryVolts = meter.ReadBusVoltage().Volts;
    }

    private bool Talk(int address, Fault fault, Faults faults, Action<I2cDevice> talk)
    {
        try
        {
            using I2cDevice device = open(address);
            talk(device);
            faults.Clear(fault);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            faults.Report(fault, fault, $"I2C address 0x{address:X2}: {error.Message}");
            return false;
        }
    }
}
