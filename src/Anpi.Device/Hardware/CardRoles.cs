using Anpi.Audio;

namespace Anpi.Device;

internal enum Role
{
    Radio,
    Microphone,
    Speaker,
}

/// <param name="Pcm">The ALSA name to open.</param>
/// <param name="Description">The card in a technician's words.</param>
internal sealed record ChosenCard(string Pcm, string Description);

/// <summary>Which sound card has which job, by the config or by itself. Any thread may ask.</summary>
internal sealed class CardRoles(Settings settings, Func<SoundCard[]> listCards)
{
    private const string AlsaPrefix = "alsa:";
    private const string UsbPrefix = "usb:";

    private readonly Lock _lock = new();

    // Where the two inputs were when both were last plugged in.
    private string? _radioPort;
    private string? _microphonePort;

    private bool GuessesRadio => settings.Radio == Settings.Auto && settings.RadioCommand is null;

    /// <summary>Null when it is not plugged in.</summary>
    public ChosenCard? Find(Role role)
    {
        string choice = Choice(role);
        if (choice.StartsWith(AlsaPrefix, StringComparison.OrdinalIgnoreCase))
        {
            return new ChosenCard(choice[AlsaPrefix.Length..], choice);
        }

        lock (_lock)
        {
            SoundCard[] cards = listCards();
            SoundCard? card = choice == Settings.Auto ? Guess(role, cards) : Named(role, cards);
            return card is null ? null : new ChosenCard(card.Pcm, card.ToString());
        }
    }

    private static bool CanBe(SoundCard card, Role role) => role == Role.Speaker ? card.Plays : card.Captures;

    private static bool IsCalled(SoundCard card, string choice) =>
        choice.Equals(UsbPrefix + card.UsbPort, StringComparison.OrdinalIgnoreCase)
        || choice.Equals(card.Id, StringComparison.OrdinalIgnoreCase)
        || card.Name.Contains(choice, StringComparison.OrdinalIgnoreCase);

    private static bool IsHdmi(SoundCard card) => card.Name.Contains("hdmi", StringComparison.OrdinalIgnoreCase);

    private static SoundCard? GuessRadio(SoundCard[] inputs, SoundCard? microphone) =>
        inputs.Where(card => card != microphone).OrderBy(card => card.Plays).FirstOrDefault();

    private static SoundCard? GuessSpeaker(SoundCard[] cards, SoundCard? microphone, SoundCard? radio)
    {
        if (microphone is { Plays: true })
        {
            return microphone;
        }

        IEnumerable<SoundCard> outputs = cards.Where(card => card.Plays && card != radio && !IsHdmi(card));
        return outputs.OrderByDescending(card => card.UsbPort is not null).FirstOrDefault();
    }

    private string Choice(Role role) =>
        role switch
        {
            Role.Radio => settings.Radio,
            Role.Microphone => settings.Microphone,
            _ => settings.Speaker,
        };

    private SoundCard? Named(Role role, SoundCard[] cards)
    {
        string choice = Choice(role);
        return choice == Settings.Auto ? null : Array.Find(cards, card => CanBe(card, role) && IsCalled(card, choice));
    }

    /// <summary>Of the USB inputs, the first that also plays is the microphone, and another is the radio.</summary>
    private SoundCard? Guess(Role role, SoundCard[] cards)
    {
        SoundCard? namedRadio = Named(Role.Radio, cards);
        SoundCard? namedMicrophone = Named(Role.Microphone, cards);
        IEnumerable<SoundCard> usbInputs = cards.Where(card => card.Captures && card.UsbPort is not null);
        SoundCard[] freeInputs = [.. usbInputs.Where(card => card != namedRadio && card != namedMicrophone)];

        SoundCard? microphone = settings.Microphone == Settings.Auto ? GuessMicrophone(freeInputs) : namedMicrophone;
        SoundCard? radio = GuessesRadio ? GuessRadio(freeInputs, microphone) : null;
        if (radio is not null && microphone is not null)
        {
            _radioPort = radio.UsbPort;
            _microphonePort = microphone.UsbPort;
        }

        return role switch
        {
            Role.Radio => radio,
            Role.Microphone => microphone,
            _ => GuessSpeaker(cards, microphone, radio),
        };
    }

    private SoundCard? GuessMicrophone(SoundCard[] inputs)
    {
        if (GuessesRadio && inputs is [SoundCard only] && IsTheRadio(only))
        {
            return null;
        }

        return inputs.OrderByDescending(card => card.Plays).ThenBy(card => card.UsbPort == _radioPort).FirstOrDefault();
    }

    /// <summary>
    /// Once both inputs have been seen, neither stands in for the other: the box must never record the room in the
    /// radio's place.
    /// </summary>
    private bool IsTheRadio(SoundCard onlyInput)
    {
        bool wasRadio = onlyInput.UsbPort == _radioPort;
        bool wasMicrophone = onlyInput.UsbPort == _microphonePort;
        return wasRadio || (!onlyInput.Plays && !wasMicrophone);
    }
}
