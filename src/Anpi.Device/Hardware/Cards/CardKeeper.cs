using Anpi.Audio;

namespace Anpi.Device;

/// <summary>
/// Hands the sound cards to the service's threads. A radio's card is handed out only after a <see cref="CardTest"/>,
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
    private readonly Dictionary<int, GainRange?> _gainsOfStation = [];
    private SoundCard[] _cards = [];
    private CardRoles _roles;
    private CardFindings _findings;

    // The radios' cards that the next test leaves alone, so that one station's trouble does not interrupt the others.
    private SoundCard[] _spared = [];

    // Those that were cleared by the last test in which the box heard itself, plugged in or not.
    private CardPlace?[] _proven = [];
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
        _findings = new CardFindings(file.Read(), Radios: []);
        _roles = new CardRoles(settings, _cards, _findings.Known);
        Look();
        BeginTestIfDue();
    }

    internal Connector<ISoundInput> Microphone => new(() => Find(Role.Microphone)?.Pcm, _ => OpenMicrophone());

    internal Connector<ISoundOutput> Speaker =>
        new(() => Find(Role.Speaker)?.Pcm, _ => _driver.OpenSpeaker(Require(Find(Role.Speaker))));

    /// <summary>The test has the button, and every card that it does not spare.</summary>
    internal bool IsTesting => _isTesting;

    internal Connector<ISoundInput> Radio(StationSettings station) =>
        new(() => FindRadio(station)?.Pcm, _ => OpenRadio(station));

    internal RadioGain GainOf(StationSettings station)
    {
        lock (_lock)
        {
            return new RadioGain(_findings.Known.GainDb(station), _gainsOfStation.GetValueOrDefault(station.Number));
        }
    }

    /// <summary>The dialogue calls this whenever it is neither speaking nor listening.</summary>
    internal void BeginTestIfDue()
    {
        if (_isTestDue)
        {
            _isTesting = true;
        }
    }

    internal void CountPress() => _question.CountPress();

    internal void SetRadioGain(int number, int gainDb)
    {
        StationSettings station = _settings.Station(number);
        lock (_lock)
        {
            Adopt(_findings with { Known = _findings.Known.WithGain(station, gainDb) });
            if (_roles.FindRadio(station)?.Card is { } card)
            {
                _driver.SetForCapture(card, gainDb);
            }
        }

        _log($"cards: {Subject(station)}'s gain is {gainDb} dB");
    }

    internal void Round(CancellationToken stop)
    {
        if (_isTesting)
        {
            Test(stop);
        }

        stop.WaitHandle.WaitOne(RoundMs);
    }

    private static ChosenCard Require(ChosenCard? card) =>
        card ?? throw new IOException("its sound card has been unplugged");

    private static CardWithheldException BeingTested() => new(fault: null, "the cards are being tested");

    private string Subject(StationSettings station) => _settings.HasSeveralStations ? station.Label : "the radio";

    private ChosenCard? Find(Role role)
    {
        lock (_lock)
        {
            Look();
            return _isTesting ? throw BeingTested() : _roles.Find(role);
        }
    }

    private ChosenCard? FindRadio(StationSettings station)
    {
        lock (_lock)
        {
            Look();
            ChosenCard? chosen = _roles.FindRadio(station);
            if (chosen?.Card is not { } card)
            {
                return chosen;
            }

            bool isCleared = _findings.Radios.Contains(card);
            bool isBlameless = _findings.Problem == Fault.SwappedCards && _proven.Contains(CardPlace.Of(card));
            if (!isCleared && !isBlameless && _findings.Problem is { } fault)
            {
                throw new CardWithheldException(fault, _findings.Explain(card));
            }

            bool isInTest = _isTesting && !_spared.Contains(card);
            return isCleared && !isInTest ? chosen : throw BeingTested();
        }
    }

    private MeteredInput OpenRadio(StationSettings station)
    {
        (ISoundInput input, GainRange? gains) = _driver.OpenInput(Require(FindRadio(station)), GainOf(station).Db);
        lock (_lock)
        {
            _gainsOfStation[station.Number] = gains;
        }

        return new MeteredInput(input, levelDb => _swaps.AddRadio(station.Number, levelDb));
    }

    private MeteredInput OpenMicrophone() =>
        new(_driver.OpenMicrophone(Require(Find(Role.Microphone))), _swaps.AddMicrophone);

    /// <summary>Notices plugs that have changed, and whatever else calls for a test.</summary>
    private void Look()
    {
        SoundCard[] cards = _driver.List();
        if (!cards.SequenceEqual(_cards))
        {
            OnPlugsChanged(cards);
        }

        SoundCard[] radios = _roles.Radios;
        bool suspectsSwap = _swaps.SuspectsSwap;
        if (!_isTesting)
        {
            _spared = suspectsSwap ? [] : [.. radios.Intersect(_findings.Radios)];
        }

        bool hasUncleared = radios.Except(_findings.Radios).Any();
        bool mayTestAgain = _findings.Problem is null || _time.UptimeMs() >= _retestAtMs;
        _isTestDue = radios.Length > 0 && ((hasUncleared && mayTestAgain) || suspectsSwap);
    }

    /// <summary>
    /// A radio that has stayed plugged in is not interrupted for another card's sake, unless it is unproven and that
    /// card may be the speaker or the microphone that would prove it.
    /// </summary>
    private void OnPlugsChanged(SoundCard[] cards)
    {
        SoundCard[] radios = new CardRoles(_settings, cards, _findings.Known).SureRadios;
        bool mayNowBeProven = !_findings.IsProven && cards.Except(_cards).Except(radios).Any();
        SoundCard[] stillCleared = mayNowBeProven ? [] : [.. _findings.Radios.Intersect(cards)];
        _cards = cards;
        _retestAtMs = 0;
        Adopt(_findings with { Radios = stillCleared, IsProven = _findings.IsProven && stillCleared.Length > 0 });
    }

    private void Test(CancellationToken stop)
    {
        CardRoles tested;
        CardFindings before;
        SoundCard[] spared;
        lock (_lock)
        {
            tested = _roles;
            before = _findings;
            spared = _spared;
        }

        bool hasRadioToTest = tested.Radios.Except(spared).Any();
        CardFindings? found = hasRadioToTest ? _test.Run(tested, before.Known, spared, stop) : null;
        lock (_lock)
        {
            Look();
            bool plugsStayed = ReferenceEquals(tested, _roles);
            if (found is not null && plugsStayed)
            {
                Conclude(found, before, spared);
            }

            if (spared.Length == 0)
            {
                _swaps.Forget();
            }

            // The look after it finds what the next test is to spare.
            _isTestDue = false;
            _isTesting = false;
            Look();
        }
    }

    private void Conclude(CardFindings found, CardFindings before, SoundCard[] spared)
    {
        if (spared.Length > 0 && before.IsProven && !found.IsProven)
        {
            // The microphone's plug may now be in a card that was spared, so they are all tested.
            Adopt(before with { Radios = [], IsProven = false });
            return;
        }

        _retestAtMs = _time.UptimeMs() + RetestMs;
        bool provesNothing = found.Radios.Length > 0 && !found.IsProven;
        if (provesNothing && before.Problem == Fault.SwappedCards)
        {
            // Switching the speaker off does not put the plugs right.
            SoundCard[] blameless = Array.FindAll(found.Radios, card => _proven.Contains(CardPlace.Of(card)));
            Adopt(before with { Radios = blameless, IsProven = false });
            return;
        }

        Adopt(found);
        if (found.IsProven)
        {
            _proven = Array.ConvertAll(found.Radios, CardPlace.Of);
        }

        LogRadios([.. found.Radios.Except(spared)], before.Known);
    }

    private void LogRadios(SoundCard[] cleared, KnownCards before)
    {
        foreach (StationSettings station in _settings.Stations)
        {
            if (_roles.FindRadio(station)?.Card is { } card && cleared.Contains(card))
            {
                string news = before.Microphone == CardPlace.Of(card) ? "they have been swapped, and " : "";
                string doubt = _findings.IsProven ? "" : " (the box could not hear itself to make sure)";
                _log($"cards: {news}{Subject(station)} is {card}{doubt}");
            }
        }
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
