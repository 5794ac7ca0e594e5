using Anpi.Archive;
using Anpi.Audio;

namespace Anpi.Device;

/// <summary>The real edges, as the config names them.</summary>
public static class BoxEdges
{
    public static Edges From(Settings settings, Action<string> log)
    {
        var roles = new CardRoles(settings, () => SoundCards.List());
        return new Edges(
            Radio: Radio(settings, roles),
            Microphone: Input(Role.Microphone, roles),
            Speaker: new(() => roles.Find(Role.Speaker)?.Pcm, pcm => new AlsaOutput(pcm)),
            Panel: faults => Panel(settings, faults, log),
            Clock: Clock.Of(DataFolder.At(settings.Data)),
            Time: TimeProvider.System,
            Supervise: Accessories.OnBus(settings).Check
        );
    }

    /// <summary>
    /// A laptop may have GPIO chips of its own, which are not ours to use unless the config names one.
    /// </summary>
    internal static bool UsesGpio(Settings settings) => settings.GpioChip != Settings.Auto || Hardware.IsRaspberryPi;

    private static Connector<ISoundInput> Radio(Settings settings, CardRoles roles)
    {
        if (settings.RadioCommand is { } command)
        {
            return new(() => command, _ => new CommandInput(command, settings.RadioCommandRate));
        }

        return Input(Role.Radio, roles);
    }

    private static Connector<ISoundInput> Input(Role role, CardRoles roles) =>
        new(() => roles.Find(role)?.Pcm, pcm => new AlsaInput(pcm));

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
