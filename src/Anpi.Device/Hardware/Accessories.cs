using System.Device.I2c;

namespace Anpi.Device;

/// <summary>
/// The optional parts on the I2C bus, and the power supply. They raise no events, so they are checked now and then.
/// </summary>
/// <param name="open">From an address to the device.</param>
internal sealed class Accessories(Settings settings, Func<int, I2cDevice> open, string root = "/")
{
    private const int RetuneEveryChecks = 30;

    // A loud prompt makes the voltage dip, so one low reading is not a flat battery.
    private const int FlatAfterChecks = 3;
    private const double RecoveryVolts = 0.1;
    private const int SagMemoryChecks = 150;

    private int _checksSinceTuned = RetuneEveryChecks;
    private int _checksSinceSag = SagMemoryChecks;
    private int _lowChecks;

    public double? BatteryVolts { get; private set; }

    private bool IsBatteryFlat => _lowChecks >= FlatAfterChecks;

    public static Accessories OnBus(Settings settings, string root = "/")
    {
        I2cDevice Open(int address)
        {
            int bus = settings.I2cBus ?? Hardware.HeaderBus(root);
            return I2cDevice.Create(new I2cConnectionSettings(bus, address));
        }

        return new Accessories(settings, Open, root);
    }

    public void Check(Faults faults)
    {
        if (settings.FmMegahertz is double megahertz)
        {
            Retune(megahertz, faults);
        }

        if (settings.BatteryAddress is int address)
        {
            CheckBattery(address, faults);
        }

        CheckSupply(faults);
    }

    /// <summary>The tuner forgets its station when its power dips, and cannot be asked whether it has.</summary>
    private void Retune(double megahertz, Faults faults)
    {
        _checksSinceTuned++;
        if (_checksSinceTuned < RetuneEveryChecks)
        {
            return;
        }

        bool tuned = TryTalk(Tea5767.Address, Fault.NoTuner, faults, tuner => tuner.Write(Tea5767.Tuning(megahertz)));
        if (tuned)
        {
            _checksSinceTuned = 0;
        }
    }

    private void CheckBattery(int address, Faults faults)
    {
        bool measured = TryTalk(address, Fault.NoBatteryMeter, faults, ReadBattery);
        if (!measured)
        {
            return;
        }

        double lowVolts = IsBatteryFlat ? settings.LowVolts + RecoveryVolts : settings.LowVolts;
        _lowChecks = BatteryVolts < lowVolts ? _lowChecks + 1 : 0;
        faults.Report(Fault.LowBattery, IsBatteryFlat ? $"the battery is at {BatteryVolts:F1} V" : null);
    }

    private void CheckSupply(Faults faults)
    {
        bool isSagging = Hardware.IsUnderVoltage(root) == true;
        _checksSinceSag = isSagging ? 0 : Math.Min(SagMemoryChecks, _checksSinceSag + 1);
        bool saggedLately = _checksSinceSag < SagMemoryChecks;
        faults.Report(Fault.UnderVoltage, saggedLately ? "the power supply's voltage has sagged" : null);
    }

    private void ReadBattery(I2cDevice device) => BatteryVolts = Ina219.ReadBusVolts(device);

    private bool TryTalk(int address, Fault fault, Faults faults, Action<I2cDevice> talk)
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
            faults.Report(fault, $"I2C address 0x{address:X2}: {error.Message}");
            return false;
        }
    }
}
