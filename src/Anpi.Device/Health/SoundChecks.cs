using Anpi.Audio;

namespace Anpi.Device;

/// <summary>The <see cref="Doctor"/>'s checks of the sound cards.</summary>
/// <param name="service">The running service, which holds the cards; null when there is none.</param>
internal sealed class SoundChecks(Settings settings, CardRoles roles, KnownCards known, ServiceReport? service)
{
    private const double QuietRadioDb = -45;
    private const double SilentDb = -90;
    private const double ListenSeconds = 2;
    private const int MaxClippedSamples = 100;

    public static Finding CheckCards(SoundCard[] cards)
    {
        IEnumerable<string> described = cards.Select(card => $"{card} {Directions(card)}");
        return Finding.Ok("cards", string.Join(", ", described.DefaultIfEmpty("none")));
    }

    /// <summary>The check has the name of the station's section.</summary>
    public Finding CheckRadio(StationSettings station)
    {
        Finding found = station.Command is null
            ? CheckCard(Role.Radio, roles.FindRadio(station), Fault.NoRadio, card => GradeRadioCard(station, card))
            : CheckCommand(station);
        if (!settings.HasSeveralStations)
        {
            return found;
        }

        // A command that has failed has no level to speak of.
        string? absence = ReportOf(station)?.Faults.GetValueOrDefault(Wording.Name(Fault.NoRadio));
        found = absence is null ? found : Finding.Problem(found.Check, Fault.NoRadio, absence);
        return found with
        {
            Check = station.Section,
            Detail = $"{station.Label}: {found.Detail}",
            Remedy = found.Remedy.Replace("[radio]", $"[{station.Section}]", StringComparison.Ordinal),
        };
    }

    public Finding CheckMicrophone() =>
        CheckCard(Role.Microphone, roles.Find(Role.Microphone), Fault.NoMicrophone, GradeMicrophone);

    public Finding CheckSpeaker() => CheckCard(Role.Speaker, roles.Find(Role.Speaker), Fault.NoSpeaker, PlayChime);

    private static string Directions(SoundCard card) =>
        card switch
        {
            { Captures: true, Plays: true } => "in and out",
            { Captures: true } => "in",
            _ => "out",
        };

    private static Measurement Measure(Func<ISoundInput> open, Side? side = null)
    {
        using ISoundInput input = open();
        var converter = new Converter();
        double loudestRms = 0;
        int clippedSamples = 0;
        double seconds = 0;
        while (seconds < ListenSeconds && input.Read() is { } whole)
        {
            RawBlock block = side is null ? whole : whole.Channel((int)side);
            loudestRms = Math.Max(loudestRms, Sound.Rms(converter.Process(block)));
            clippedSamples += InputLevel.ClippedSamples(block);
            seconds += block.Seconds;
        }

        return new Measurement(InputLevel.Decibels(loudestRms), Clips: clippedSamples > MaxClippedSamples);
    }

    private static Finding GradeLevel(Role role, string description, Measurement measured)
    {
        string check = Wording.Name(role);
        string detail = $"{description}, level {measured.LevelDb:F0} dBFS";
        if (measured.Clips)
        {
            return new Finding(check, Grade.Problem, $"{detail}, clipping", "Turn it down.");
        }

        if (role == Role.Radio && measured.LevelDb < QuietRadioDb)
        {
            return Finding.Problem(check, Fault.NoSignal, $"{detail}, too quiet");
        }

        if (measured.LevelDb < SilentDb)
        {
            const string Remedy = "Check the microphone's plug, and its mute button if it has one.";
            return new Finding(check, Grade.Problem, $"{detail}, silent", Remedy);
        }

        return Finding.Ok(check, detail);
    }

    private static Finding CheckCard(Role role, ChosenCard? card, Fault fault, Func<ChosenCard, Finding> test)
    {
        string check = Wording.Name(role);
        if (card is null)
        {
            return Finding.Problem(check, fault, "no sound card for it is plugged in");
        }

        return Finding.Attempt(check, fault, card.Description, () => test(card));
    }

    private StationReport? ReportOf(StationSettings station) =>
        service?.Stations?.FirstOrDefault(report => report.Number == station.Number);

    private Finding CheckCommand(StationSettings station)
    {
        string description = $"the command '{station.Command}'";
        Finding Test() => GradeRadio(station, description, () => BoxEdges.StartCommand(station));
        return Finding.Attempt("radio", Fault.NoRadio, description, Test);
    }

    private Finding GradeRadioCard(StationSettings station, ChosenCard card)
    {
        bool isGuess = station.IsOnAutoCard && !roles.IsRadioSure;
        string description = isGuess ? $"{card.Description}, a guess as yet" : card.Description;
        return GradeRadio(station, description, () => CardDriver.Alsa.OpenInput(card, known.GainDb(station)).Input);
    }

    private Finding GradeRadio(StationSettings station, string description, Func<ISoundInput> open)
    {
        Measurement measured = service is null
            ? Measure(open, station.Channel)
            : new Measurement(ReportOf(station)?.LevelDb ?? service.LevelDb, Clips: false);
        string side = station.Channel is { } channel ? $", {Wording.Name(channel)} side" : "";
        return GradeLevel(Role.Radio, description + side, measured);
    }

    private Finding GradeMicrophone(ChosenCard card)
    {
        if (service is not null)
        {
            return Finding.Ok("microphone", $"{card.Description}, held by the service");
        }

        Measurement measured = Measure(() => CardDriver.Alsa.OpenMicrophone(card));
        return GradeLevel(Role.Microphone, card.Description, measured);
    }

    private Finding PlayChime(ChosenCard card)
    {
        if (service is not null)
        {
            return Finding.Ok("speaker", $"{card.Description}, held by the service");
        }

        using ISoundOutput output = CardDriver.Alsa.OpenSpeaker(card);
        output.Write(Speaker.Prompt("chime-done"));
        output.Drain();
        return Finding.Ok("speaker", $"{card.Description}, a chime was played");
    }

    private readonly record struct Measurement(double LevelDb, bool Clips);
}
