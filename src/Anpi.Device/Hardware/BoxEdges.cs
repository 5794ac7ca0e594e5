using Anpi.Audio;

namespace Anpi.Device;

/// <summary>The real edges, as the config names them.</summary>
public static class BoxEdges
{
    public static Edges From(Settings settings, Action<string> log)
    {
        var roles = new CardRoles(settings, () => SoundCards.List());
        Connector<T> Card<T>(Role role, Func<string, T> open) => new(() => roles.Find(role)?.Pcm, open);
        return new Edges(
            settings.RadioCommand is { } command
                ? new(() => command, _ => new CommandInput(command, settings.RadioCommandRate))
                : Card<ISoundInput>(Role.Radio, pcm => new AlsaInput(pcm)),
            Card<ISoundInput>(Role.Microphone, pcm => new AlsaInput(pcm)),
            Card<ISoundOutput>(Role.Speaker, pcm => new AlsaOutput(pcm)),
            faults => Panel(settings, faults, log),
            Clock.Of(Archive.DataFolder.At(settings.Data)),
            Accessories.OnBus(settings).Check
        );
    }

    /// <summary>A laptop may have GPIO chips of its own, which are not ours to use unless the config names one.</summary>
    public static bool UsesGpio(Settings settings) => settings.GpioChip != Settings.Auto || Hardware.IsRaspberryPi;

    private static IPanel Panel(Settings settings, Faults faults, Action<string> log)
    {
        if (UsesGpio(settings))
        {
            return new GpioPanel(() => GpioPanel.OpenChip(settings.GpioChip), settings, faults);
        }

        log("there is no GPIO, so Enter is the button");
        return new KeyboardPanel(new StreamReader(Console.OpenStandardInput()));
    }
}
