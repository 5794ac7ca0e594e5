using System.Text.RegularExpressions;
using Anpi.Audio;

namespace Anpi.Device;

/// <summary>Which of the plugged cards has which job: by the config, else by what is known, else by a guess.</summary>
internal sealed partial class CardRoles
{
    private const string AlsaPrefix = "alsa:";
    private const string UsbPrefix = "usb:";

    private readonly Settings _settings;
    private readonly SoundCard[] _cards;

    public CardRoles(Settings settings, SoundCard[] cards, KnownCards known)
    {
        _settings = settings;
        _cards = cards;
        Radio = settings.RadioCommand is null ? Named(Role.Radio) : null;
        Microphone = Named(Role.Microphone);
        IsRadioSure = !FindsRadio || Microphone is not null;

        if (FindsRadio)
        {
            Radio = known.Recall(known.Radio, FreeInputs);
            IsRadioSure |= Radio is not null;
        }

        if (FindsMicrophone)
        {
            Microphone = known.Recall(known.Microphone, FreeInputs) ?? GuessMicrophone();
        }

        if (FindsRadio)
        {
            Radio ??= FreeInputs.OrderBy(card => card.Plays).FirstOrDefault();
        }

        bool findsSpeaker = settings.Speaker == Settings.Auto;
        IEnumerable<SoundCard> outputs = cards.Where(card => card.Plays);
        Speaker = findsSpeaker ? known.Recall(known.Speaker, outputs) ?? GuessSpeaker() : Named(Role.Speaker);
    }

    public SoundCard? Radio { get; }

    public SoundCard? Microphone { get; }

    public SoundCard? Speaker { get; }

    /// <summary>False when the radio's card is only a guess. A guess is never recorded.</summary>
    public bool IsRadioSure { get; }

    public bool FindsRadio => _settings.Radio == Settings.Auto && _settings.RadioCommand is null;

    public bool FindsMicrophone => _settings.Microphone == Settings.Auto;

    /// <summary>The inputs that have a job, or could be given one.</summary>
    public SoundCard[] Inputs => [.. new[] { Radio, Microphone }.OfType<SoundCard>().Concat(FreeInputs).Distinct()];

    /// <summary>The outputs that a speaker may be plugged into, the likeliest first.</summary>
    public ChosenCard[] Outputs
    {
        get
        {
            IEnumerable<SoundCard> others = _cards.Where(card => card.Plays && !IsHdmi(card) && card != Speaker);
            ChosenCard[] likeliest = Find(Role.Speaker) is { } speaker ? [speaker] : [];
            return [.. likeliest, .. others.Select(ChosenCard.Of)];
        }
    }

    private SoundCard[] FreeInputs =>
        [.. _cards.Where(card => card.Captures && card.UsbPort is not null && card != Radio && card != Microphone)];

    /// <summary>Null when it is not plugged in.</summary>
    public ChosenCard? Find(Role role)
    {
        string choice = Choice(role);
        if (IsAlsaName(choice))
        {
            return new ChosenCard(choice[AlsaPrefix.Length..], choice, Card: null);
        }

        SoundCard? card = role switch
        {
            Role.Radio => Radio,
            Role.Microphone => Microphone,
            _ => Speaker,
        };
        return card is null ? null : ChosenCard.Of(card);
    }

    private static bool IsAlsaName(string choice) => choice.StartsWith(AlsaPrefix, StringComparison.OrdinalIgnoreCase);

    private static bool CanBe(SoundCard card, Role role) => role == Role.Speaker ? card.Plays : card.Captures;

    private static bool IsCalled(SoundCard card, string choice)
    {
        if (IsAlsaName(choice))
        {
            string named = CardInAlsaName().Match(choice).Groups["card"].Value;
            return named == card.Id || named == $"{card.Number}";
        }

        return choice.Equals(UsbPrefix + card.UsbPort, StringComparison.OrdinalIgnoreCase)
            || choice.Equals(card.Id, StringComparison.OrdinalIgnoreCase)
            || card.Name.Contains(choice, StringComparison.OrdinalIgnoreCase);
    }

    private static bool IsHdmi(SoundCard card) => card.Name.Contains("hdmi", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"^alsa:\w+:(CARD=)?(?<card>[^,]+)", RegexOptions.IgnoreCase)]
    private static partial Regex CardInAlsaName();

    private string Choice(Role role) =>
        role switch
        {
            Role.Radio => _settings.Radio,
            Role.Microphone => _settings.Microphone,
            _ => _settings.Speaker,
        };

    private SoundCard? Named(Role role)
    {
        string choice = Choice(role);
        return choice == Settings.Auto ? null : Array.Find(_cards, card => CanBe(card, role) && IsCalled(card, choice));
    }

    /// <summary>An input that also plays is taken first. A lone one that does not is more likely the radio's.</summary>
    private SoundCard? GuessMicrophone()
    {
        bool lacksRadio = FindsRadio && Radio is null;
        if (lacksRadio && FreeInputs is [{ Plays: false }])
        {
            return null;
        }

        return FreeInputs.OrderByDescending(card => card.Plays).FirstOrDefault();
    }

    private SoundCard? GuessSpeaker()
    {
        if (Microphone is { Plays: true })
        {
            return Microphone;
        }

        IEnumerable<SoundCard> outputs = _cards.Where(card => card.Plays && card != Radio && !IsHdmi(card));
        return outputs.OrderByDescending(card => card.UsbPort is not null).FirstOrDefault();
    }
}
