using Anpi.Audio;

namespace Anpi.Device;

/// <summary>
/// Hands the sound cards to the service's threads. The radio's card is handed out only after a <see cref="CardTest"/>,
/// so that the room is not archived in the radio's place. Any thread may ask; the test runs in <see cref="Round"/>.
/// </summary>
public sealed class CardKeeper
{
    internal const int RetestMs = 60_000;

    private const int RoundMs = 100;

    private readonly Lock _lock = new();
    private readonly SwapWatch _swaps = new();
    private readonly Settings _settings;
    private readonly CardDriver _driver;
    private readonly CardFile _file;
    private readonly CardQuestion _question;
    private readonly CardTest _test;
    private readonly TimeProvider _time;
    private readonly Action<string> _log;
    private SoundCard[] _cards = [];
    private CardRoles _roles;
    private CardFindings _findings;
    private GainRange? _radioGains;
    private long _retestAtMs;
    private volatile bool _isTestDue;
    private volatile bool _isTesting;

    internal CardKeeper(Settings settings, CardDriver driver, CardFile file, TimeProvider time, Action<string> log)
    {
        _settings = settings;
        _driver = driver;
        _file = file;
        _time = time;
        _log = log;
        _question = new CardQuestion(driver, time);
        _test = new CardTest(driver, _question, log);
        _findings = new CardFindings(file.Read(), Radio: null);
        _roles = new CardRoles(settings, _cards, _findings.Known);
        Look();
        BeginTestIfDue();
    }

    internal Connector<ISoundInput> Radio => new(() => Find(Role.Radio)?.Pcm, _ => OpenRadio());

    internal Connector<ISoundInput> Microphone => new(() => Find(Role.Microphone)?.Pcm, _ => OpenMicrophone());

    internal Connector<ISoundOutput> Speaker =>
        new(() => Find(Role.Speaker)?.Pcm, _ => _driver.OpenSpeaker(Require(Role.Speaker)));

    /// <summary>The test has all the cards, and the button.</summary>
    internal bool IsTesting => _isTesting;

    internal RadioGain RadioGain
    {
        get
        {
            lock (_lock)
            {
                return new RadioGain(_findings.Known.RadioGainDb, _radioGains);
            }
        }
    }

    /// <summary>Null too when the config gives the radio as a command or an ALSA name, which is not tested.</summary>
    private SoundCard? RadioCard => _roles.Find(Role.Radio)?.Card;

    /// <summary>The dialogue calls this whenever it is neither speaking nor listening.</summary>
    internal void BeginTestIfDue()
    {
        if (_isTestDue)
        {
            _isTesting = true;
        }
    }

    internal void CountPress() => _question.CountPress();

    internal void SetRadioGain(int gainDb)
    {
        lock (_lock)
        {
            Adopt(_findings with { Known = _findings.Known with { RadioGainDb = gainDb } });
            if (RadioCard is { } card)
            {
                _driver.SetForCapture(card, gainDb);
            }
        }

        _log($"cards: the radio's gain is {gainDb} dB");
    }

    internal void Round(CancellationToken stop)
    {
        if (_isTesting)
        {
            Test(stop);
        }

        stop.WaitHandle.WaitOne(RoundMs);
    }

    private ChosenCard? Find(Role role)
    {
        lock (_lock)
        {
            Look();
            bool isRadioUncleared = role == Role.Radio && RadioCard is not null && RadioCard != _findings.Radio;
            if (isRadioUncleared && _findings.Problem is var (fault, detail))
            {
                throw new CardWithheldException(fault, detail);
            }

            if (isRadioUncleared || _isTesting)
            {
                throw new CardWithheldException(fault: null, "the cards are being tested");
            }

            return _roles.Find(role);
        }
    }

    private ChosenCard Require(Role role) => Find(role) ?? throw new IOException("its sound card has been unplugged");

    private MeteredInput OpenRadio()
    {
        (ISoundInput input, GainRange? gains) = _driver.OpenInput(Require(Role.Radio), RadioGain.Db);
        lock (_lock)
        {
            _radioGains = gains;
        }

        return new MeteredInput(input, levelDb => _swaps.Add(Role.Radio, levelDb));
    }

    private MeteredInput OpenMicrophone() =>
        new(_driver.OpenMicrophone(Require(Role.Microphone)), levelDb => _swaps.Add(Role.Microphone, levelDb));

    /// <summary>Notices plugs that have changed, and whatever else calls for a test.</summary>
    private void Look()
    {
        SoundCard[] cards = _driver.List();
        if (!cards.SequenceEqual(_cards))
        {
            OnPlugsChanged(cards);
        }

        bool isUncleared = RadioCard != _findings.Radio;
        bool mayTestAgain = _findings.Problem is null || _time.UptimeMs() >= _retestAtMs;
        _isTestDue = RadioCard is not null && ((isUncleared && mayTestAgain) || _swaps.SuspectsSwap);
    }

    /// <summary>A radio that is proven and has stayed plugged in is not interrupted for another card's sake.</summary>
    private void OnPlugsChanged(SoundCard[] cards)
    {
        bool hasNewCard = cards.Except(_cards).Any();
        bool radioStayed = cards.Contains(_findings.Radio);
        bool isStillCleared = radioStayed && (_findings.IsProven || !hasNewCard);
        _cards = cards;
        _retestAtMs = 0;
        Adopt(isStillCleared ? _findings : _findings with { Radio = null, IsProven = false });
    }

    private void Test(CancellationToken stop)
    {
        CardRoles tested;
        CardFindings before;
        lock (_lock)
        {
            tested = _roles;
            before = _findings;
        }

        CardFindings? found = tested.Radio is null ? null : _test.Run(tested, before.Known, stop);
        lock (_lock)
        {
            Look();
            bool plugsStayed = ReferenceEquals(tested, _roles);
            if (found is not null && plugsStayed)
            {
                Conclude(found, before);
            }

            _swaps.Forget();
            Look();
            _isTesting = false;
        }
    }

    private void Conclude(CardFindings found, CardFindings before)
    {
        _retestAtMs = _time.UptimeMs() + RetestMs;
        bool provesNothing = found.Radio is not null && !found.IsProven;
        if (provesNothing && before.Problem is (Fault.SwappedCards, _))
        {
            // Switching the speaker off does not put the plugs right.
            return;
        }

        Adopt(found);
        if (found.Radio is null)
        {
            return;
        }

        bool isSwapped = before.Known.Microphone == CardPlace.Of(found.Radio);
        string news = isSwapped ? "they have been swapped, and " : "";
        string doubt = provesNothing ? " (the box could not hear itself to make sure)" : "";
        _log($"cards: {news}the radio is {found.Radio}{doubt}");
    }

    private void Adopt(CardFindings findings)
    {
        if (findings.Known != _findings.Known)
        {
            _file.Write(findings.Known);
        }

        _findings = findings;
        _roles = new CardRoles(_settings, _cards, findings.Known);
    }
}
