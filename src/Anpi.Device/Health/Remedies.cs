namespace Anpi.Device;

/// <summary>What a technician can do about each fault.</summary>
internal static class Remedies
{
    private static readonly Dictionary<Fault, string> ByFault = new()
    {
        [Fault.NoRadio] = "Plug in the radio's USB input, or set [radio] device or command.",
        [Fault.NoSignal] = "Switch the radio on, tune it, turn it up, and check its cable.",
        [Fault.CardFull] = "Remove other files from the card, or use a larger one.",
        [Fault.CardFailing] =
            "Check that the service may write to the folder. If it may, copy the folder to a new card.",
        [Fault.NoMicrophone] = "Plug in the USB sound card with the microphone, or set [sound] microphone.",
        [Fault.NoSpeaker] = "Plug in the USB sound card with the speaker, or set [sound] speaker.",
        [Fault.StuckButton] = "Free the button, and check that it is wired to its normally open contact.",
        [Fault.NoButton] = "Install libgpiod, put the user in the gpio group, and check [gpio].",
        [Fault.NoTuner] = "Check the TEA5767's wiring and that I2C is on, or remove fm_mhz.",
        [Fault.NoBatteryMeter] = "Check the INA219's wiring and address, or remove battery_address.",
        [Fault.BadConfig] = "Correct that line and restart the service.",
        [Fault.BadManuscript] = "Correct or remove that file.",
        [Fault.LowBattery] = "Charge or change the battery.",
        [Fault.UnderVoltage] =
            "Use a supply of at least 2.5 A and a short, thick cable. Low voltage makes USB sound cards drop out.",
        [Fault.BadSignal] =
            "Turn the radio down and tune it. If it is a command, check that its output has the configured rate.",
        [Fault.CardReadOnly] = "The card no longer takes writes. Copy the folder to a new card.",
        [Fault.SwappedCards] =
            "Put the radio's and the microphone's plugs back where they were, or correct the cards' names in the config.",
        [Fault.NoWifi] =
            "This board's Wi-Fi did not start. Use another board or a network cable, or switch Wi-Fi off in the config.",
    };

    public static string For(Fault fault) => ByFault[fault];
}
