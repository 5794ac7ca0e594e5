using Anpi.Archive;
using Anpi.Audio;

namespace Anpi.Device;

/// <summary>The real edges, as the config names them.</summary>
public static class BoxEdges
{
    public static Edges From(Settings settings, Action<string> log)
    {
        var data = DataFolder.At(settings.Data);
        var cards = new CardKeeper(settings, CardDriver.Alsa, new CardFile(data, log), TimeProvider.System, log);
        var accessories = Accessories.OnBus(settings);
        var wifi = new WifiCheck(settings);
        void Supervise(Faults faults)
        {
            accessories.Check(faults);
            wifi.Check(faults);
        }

        return new Edges(
            Radio: station => Radio(station, cards),
            Microphone: cards.Microphone,
            Speaker: cards.Speaker,
            Panel: faults => Panel(settings, faults, log),
            Clock: Clock.Of(data),
            Time: TimeProvider.System,
            Supervise: Supervise,
            Cards: cards
        );
    }

    /// <summary>
    /// A laptop may have GPIO chips of its own, which are not ours to use unless the config names one.
    /// </summary>
    internal static bool UsesGpio(Settings settings) => settings.GpioChip != Settings.Auto || Hardware.IsRaspberryPi();

    /// <summary>A command writes stereo when a station takes one side of it.</summary>
    internal static CommandInput StartCommand(StationSettings station) =>
        new(station.Command!, station.CommandRate, channels: station.Channel is null ? 1 : 2);

    private static Connector<ISoundInput> Radio(StationSettings station, CardKeeper cards) =>
        station.Command is null ? cards.Radio(station) : new(() => station.Command, _ => StartCommand(station));

    private static IPanel Panel(Settings settings, Faults faults, Action<string> log)
    {
        if (UsesGpio(settings))
        {
            return GpioPanel.OnChip(settings, faults);
        }

        log("there is no GPIO, so Enter is the button");
        return new KeyboardPanel(new StreamReader(Console.OpenStandardInput()));
    }
}
