namespace Anpi.Device;

internal enum Lamp
{
    Steady,
    FastBlink,
    SlowBlink,
    DoubleBlink,
}
