using System.Buffers.Binary;
using System.Device.I2c;

namespace Anpi.Device;

/// <summary>The battery meter. Iot.Device.Bindings takes its voltage as signed, and reads 16.8 V as -15.97.</summary>
internal static class Ina219
{
    private const byte BusVoltageRegister = 2;
    private const int StatusBits = 3;
    private const double VoltsPerStep = 0.004;

    /// <summary>From power-on the chip measures all the time, so it needs no setting up.</summary>
    public static double ReadBusVolts(I2cDevice device)
    {
        Span<byte> register = stackalloc byte[sizeof(ushort)];
        device.WriteRead([BusVoltageRegister], register);
        int steps = BinaryPrimitives.ReadUInt16BigEndian(register) >> StatusBits;
        return steps * VoltsPerStep;
    }
}
