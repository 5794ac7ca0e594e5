namespace Anpi.Device;

/// <summary>Each has a prompt, <c>fault-</c> and its name.</summary>
public enum Fault
{
    NoRadio,
    NoSignal,
    CardFull,
    CardFailing,
    NoMicrophone,
    NoSpeaker,
    StuckButton,
    NoButton,
    NoTuner,
    NoBatteryMeter,
    BadConfig,
    BadManuscript,
    LowBattery,
    UnderVoltage,
    BadSignal,
    CardReadOnly,
    SwappedCards,
    NoWifi,
}
