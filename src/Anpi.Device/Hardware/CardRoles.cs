using Anpi.Audio;

namespace Anpi.Device;

internal enum Role
{
    Radio,
    Microphone,
    Speaker,
}

/// <summary>Which sound card has which job, by the config or by itself. Any thread may ask.</summary>
internal sealed class CardRoles(Settings settings, Func<SoundCard[]> listCards)
{
    private const string AlsaPrefix = "alsa:",
        UsbPrefix = "usb:";

    private readonly Lock _lock = new();
    private string? _radioPort,
        _microphonePort;

    /// <summary>The ALSA name to open, and the card in a technician's words. Null when it is not plugged in.</summary>
    public (string Pcm, string Description)? Find(Role role)
    {
        if (Choice(role).StartsWith(AlsaPrefix, StringComparison.OrdinalIgnoreCase))
        {
            return (Choice(role)[AlsaPrefix.Length..], Choice(role));
        }

        lock (_lock)
        {
            SoundCard[] cards = listCards();
            return (Choice(role) == Settings.Auto ? Automatic(role, cards) : Named(role, cards)) is { } card
                ? (card.Pcm, card.ToString())
                : null;
        }
    }

    private string Choice(Role role) =>
        role switch
        {
            Role.Radio => settings.Radio,
            Role.Microphone => settings.Microphone,
            _ => settings.Speaker,
        };

    private SoundCard? Named(Role role, SoundCard[] cards) =>
        Choice(role) == Settings.Auto
            ? null
            : Array.Find(cards, card =>
                (role == Role.Speaker ? card.Plays : card.Captures)
                && (
                    Choice(role).Equals(UsbPrefix + card.UsbPort, StringComparison.OrdinalIgnoreCase)
                    || Choice(role).Equals(card.Id, StringComparison.OrdinalIgnoreCase)
                    || card.Name.Contains(Choice(role), StringComparison.OrdinalIgnoreCase)
                )
            );

    /// <summary>
    /// Of the USB inputs, the first that also plays is the microphone, and another is the radio. Once both have been
    /// seen, neither stands in for the other: the box must never record the room in the radio's place.
    /// </summary>
    private SoundCard? Automatic(Role role, SoundCard[] cards)
    {
        SoundCard[] inputs =
        [
            .. cards.Where(card =>
                card.Captures
                && card.UsbPort is not null
                && card != Named(Role.Radio, cards)
                && card != Named(Role.Microphone, cards)
            ),
        ];
        bool needsRadio = settings.Radio == Settings.Auto && settings.RadioCommand is null,
            needsMicrophone = settings.Microphone == Settings.Auto;
        SoundCard? microphone = needsMicrophone
            ? inputs.OrderBy(card => !card.Plays).ThenBy(card => card.UsbPort == _radioPort).FirstOrDefault()
            : Named(Role.Microphone, cards);
        if (
            needsRadio
            && needsMicrophone
            && inputs is [SoundCard only]
            && (only.UsbPort == _radioPort || (!only.Plays && only.UsbPort != _microphonePort))
        )
        {
            microphone = null;
        }

        SoundCard? radio = needsRadio
            ? inputs.Where(card => card != microphone).OrderBy(card => card.Plays).FirstOrDefault()
            : null;
        if (radio is not null && microphone is not null)
        {
            (_radioPort, _microphonePort) = (radio.UsbPort, microphone.UsbPort);
        }

        return role switch
        {
            Role.Radio => radio,
            Role.Microphone => microphone,
            _ => microphone is { Plays: true }
                ? microphone
                : cards
                    .Where(card =>
                        card.Plays && card != radio && !card.Name.Contains("hdmi", StringComparison.OrdinalIgnoreCase)
                    )
                    .OrderBy(card => card.UsbPort is null)
                    .FirstOrDefault(),
        };
    }
}
