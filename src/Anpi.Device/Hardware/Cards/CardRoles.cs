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

    // By the station's input, the cards that the config gives to stations.
    private readonly Dictionary<string, SoundCard> _namedRadios = [];

    public CardRoles(Settings settings, SoundCard[] cards, KnownCards known)
    {
        _settings = settings;
        _cards = cards;
        FindNamedRadios();
        IEnumerable<SoundCard> notRadios = settings.HasSeveralStations ? cards.Except(_namedRadios.Values) : cards;
        Microphone = Named(settings.Microphone, notRadios.Where(card => card.Captures));
        IsRadioSure = !FindsRadio || Microphone is not null;

        if (FindsRadio)
        {
            AutoRadio = known.Recall(known.Radio, FreeInputs);
            IsRadioSure |= AutoRadio is not null;
        }

        if (FindsMicrophone)
        {
            Microphone = known.Recall(known.Microphone, FreeInputs) ?? GuessMicrophone(known);
        }

        if (FindsRadio)
        {
            AutoRadio ??= FreeInputs.OrderBy(card => card.Plays).FirstOrDefault();
        }

        bool findsSpeaker = settings.Speaker == Settings.Auto;
        IEnumerable<SoundCard> outputs = cards.Where(card => card.Plays);
        Speaker = findsSpeaker
            ? known.Recall(known.Speaker, outputs) ?? GuessSpeaker()
            : Named(settings.Speaker, outputs);
    }

    /// <summary>The card of the stations whose device is <c>auto</c>. There is at most one such input.</summary>
    public SoundCard? AutoRadio { get; }

    /// <summary>The stations' cards that are plugged in. One that is given as an ALSA name is not tested, and not among them.</summary>
    public SoundCard[] Radios =>
        [.. _settings.Stations.Select(station => FindRadio(station)?.Card).OfType<SoundCard>().Distinct()];

    public SoundCard[] NamedRadios => Array.FindAll(Radios, card => card != AutoRadio);

    public SoundCard[] SureRadios => IsRadioSure ? Radios : NamedRadios;

    public SoundCard? Microphone { get; }

    public SoundCard? Speaker { get; }

    /// <summary>False when <see cref="AutoRadio"/> is only a guess. A guess is never recorded.</summary>
    public bool IsRadioSure { get; }

    public bool FindsRadio => Array.Exists(_settings.Stations, station => station.IsOnAutoCard);

    public bool FindsMicrophone => _settings.Microphone == Settings.Auto;

    /// <summary>The inputs that have a job, or could be given one.</summary>
    public SoundCard[] Inputs => [.. NamedRadios.Union(OtherInputs)];

    /// <summary>The inputs that the config gives to no station, the likeliest radio first.</summary>
    public SoundCard[] OtherInputs => [.. new[] { AutoRadio, Microphone }.OfType<SoundCard>().Union(FreeInputs)];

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
        [.. _cards.Where(card => card.Captures && card.UsbPort is not null && !IsRadio(card) && card != Microphone)];

    /// <summary>A station of each input that the config gives as a card.</summary>
    private IEnumerable<StationSettings> StationsOnNamedCards =>
        _settings
            .Stations.Where(station => station.Command is null && !station.IsOnAutoCard)
            .DistinctBy(station => station.Input);

    /// <summary>Null when it is not plugged in. The radio is the first station's.</summary>
    public ChosenCard? Find(Role role) =>
        role switch
        {
            Role.Radio => FindRadio(_settings.Radio),
            Role.Microphone => Chosen(_settings.Microphone, Microphone),
            _ => Chosen(_settings.Speaker, Speaker),
        };

    /// <summary>Null when it is not plugged in, or the station has a command.</summary>
    public ChosenCard? FindRadio(StationSettings station)
    {
        SoundCard? card = station.IsOnAutoCard ? AutoRadio : _namedRadios.GetValueOrDefault(station.Input);
        return station.Command is null ? Chosen(station.Device, card) : null;
    }

    private static ChosenCard? Chosen(string choice, SoundCard? card)
    {
        if (IsAlsaName(choice))
        {
            return new ChosenCard(choice[AlsaPrefix.Length..], choice, Card: null);
        }

        return card is null ? null : ChosenCard.Of(card);
    }

    private static SoundCard? Named(string choice, IEnumerable<SoundCard> cards) =>
        choice == Settings.Auto ? null : cards.FirstOrDefault(card => IsCalled(card, choice));

    private static bool IsAlsaName(string choice) => choice.StartsWith(AlsaPrefix, StringComparison.OrdinalIgnoreCase);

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

    private bool IsRadio(SoundCard card) => card == AutoRadio || _namedRadios.ContainsValue(card);

    /// <summary>A name may fit several cards, so the stations that have fewest to choose from go first.</summary>
    private void FindNamedRadios()
    {
        int Fitting(StationSettings station) => _cards.Count(card => IsCalled(card, station.Device));
        foreach (StationSettings station in StationsOnNamedCards.OrderBy(Fitting))
        {
            if (Named(station.Device, _cards.Where(card => card.Captures && !IsRadio(card))) is { } found)
            {
                _namedRadios[station.Input] = found;
            }
        }
    }

    /// <summary>An input that also plays is taken first. A lone one that does not is more likely the radio's.</summary>
    private SoundCard? GuessMicrophone(KnownCards known)
    {
        if (_settings.HasSeveralStations && StationsOnNamedCards.Any(station => FindRadio(station) is null))
        {
            // A free input may be the missing station's card, plugged into the wrong port.
            return known.Microphone is null && FreeInputs is [{ Plays: true } only] ? only : null;
        }

        bool lacksRadio = FindsRadio && AutoRadio is null;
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

        IEnumerable<SoundCard> outputs = _cards.Where(card => card.Plays && !IsRadio(card) && !IsHdmi(card));
        return outputs.OrderByDescending(card => card.UsbPort is not null).FirstOrDefault();
    }
}
