using Anpi.Archive;
using Anpi.Audio;

namespace Anpi.Device;

public enum Grade
{
    Ok,
    Note,
    Problem,
}

/// <param name="Remedy">What to do about it; empty when all is well.</param>
public sealed record Finding(string Check, Grade Grade, string Detail, string Remedy = "");

/// <summary>A technician's checks. Beside a running service, which holds the cards and pins, it reads that service's report instead of opening them.</summary>
public sealed class Doctor(Settings settings, string root = "/")
{
    private const double QuietDb = -45,
        ListenSeconds = 2;

    private static readonly Dictionary<Fault, string> Remedies = new()
    {
        [Fault.NoRadio] = "Plug in the radio's USB input, or set [radio] device or command.",
        [Fault.NoSignal] =
            "Switch the radio on, tune it, turn it up, and check its cable and the capture level in alsamixer.",
        [Fault.CardFull] = "Remove other files from the card, or use a larger one.",
        [Fault.CardFailing] =
            "Check that the service may write to the folder. If it may, copy the folder to a new card.",
        [Fault.NoMicrophone] = "Plug in the USB sound card with the microphone, or set [sound] microphone.",
        [Fault.NoSpeaker] = "Plug in the USB sound card with the speaker, or set [sound] speaker.",
        [Fault.StuckButton] = "Free the button, and check that it is wired to its normally open contact.",
        [Fault.NoButton] = "Install libgpiod, put the user in the gpio group, and check [gpio].",
        [Fault.NoTuner] = "Check the TEA5767's wiring and that I2C is on, or remove fm_mhz.",
        [Fault.NoBatteryMeter] = "Check the INA219's wiring and address, or remove battery_address.",
        [Fault.BadConfig] = "Correct that line and restart the service.",
        [Fault.BadManuscript] = "Correct or remove that file.",
        [Fault.LowBattery] = "Charge or change the battery.",
        [Fault.UnderVoltage] =
            "Use a supply of at least 2.5 A and a short, thick cable. Low voltage makes USB sound cards drop out.",
    };

    private readonly CardRoles _roles = new(settings, () => SoundCards.List(root));

    public IEnumerable<Finding> Examine()
    {
        var data = DataFolder.At(settings.Data);
        ServiceReport? service = ServiceReport.Read(data);
        SoundCard[] cards = SoundCards.List(root);
        return
        [
            .. settings
                .Problems.Select(problem => Problem("config", Fault.BadConfig, problem))
                .DefaultIfEmpty(new Finding("config", Grade.Ok, "no errors")),
            new Finding(
                "cards",
                Grade.Ok,
                string.Join(
                    ", ",
                    cards
                        .Select(card => $"{card} {(card.Captures ? card.Plays ? "in and out" : "in" : "out")}")
                        .DefaultIfEmpty("none")
                )
            ),
            Input(Role.Radio, Fault.NoRadio, service),
            Input(Role.Microphone, Fault.NoMicrophone, service),
            Output(service),
            Gpio(service),
            .. Parts(),
            Card(data),
            Hardware.IsClockVerified(root) || (root == "/" && Clock.Of(data).Stamp().Verified)
                ? new Finding("clock", Grade.Ok, "verified")
                : new Finding(
                    "clock",
                    Grade.Note,
                    "not verified, so the box says how long ago a message was, and only within one boot",
                    "Set it from the web page, and fit a real-time clock, to have dates spoken."
                ),
            .. Service(service),
        ];
    }

    private static Finding Problem(string check, Fault fault, string detail) =>
        new(check, Grade.Problem, detail, Remedies[fault]);

    private static IEnumerable<Finding> Service(ServiceReport? service)
    {
        if (service is null)
        {
            return
            [
                new Finding(
                    "service",
                    Grade.Note,
                    "not running, so nothing is being recorded",
                    "Start it: systemctl start anpi"
                ),
            ];
        }

        bool lost = service.Overruns + service.Gaps + service.DroppedSeconds > 0;
        return
        [
            new Finding(
                "service",
                lost ? Grade.Note : Grade.Ok,
                service.Summary,
                lost ? "If these grow, check the power supply, the USB plugs and the card." : ""
            ),
            .. service.Known.Select(report =>
                Problem("service", report.Fault, $"{Wording.Name(report.Fault)}: {report.Detail}")
            ),
        ];
    }

    private static Finding Attempt(string check, Fault fault, string? device, Func<Finding> test)
    {
        try
        {
            return device is null ? Problem(check, fault, "no sound card for it is plugged in") : test();
        }
        catch (Exception error) when (Storage.IsFailure(error))
        {
            return Problem(check, fault, $"{device}: {error.Message}");
        }
    }

    private static (double LevelDb, bool Clips) Measure(ISoundInput input)
    {
        using (input)
        {
            (var converter, double loudest, int clipped) = (new Converter(), 0, 0);
            for (double seconds = 0; seconds < ListenSeconds && input.Read() is { } block; seconds += block.Seconds)
            {
                loudest = Math.Max(loudest, Sound.Rms(converter.Process(block)));
                clipped += block.Samples.Count(sample => MathF.Abs(sample) > 0.99f);
            }

            return (20 * Math.Log10(loudest + 1e-5), clipped > 100);
        }
    }

    private Finding Input(Role role, Fault fault, ServiceReport? service)
    {
        string check = role.ToString().ToLowerInvariant();
        string? command = role == Role.Radio ? settings.RadioCommand : null;
        (string Pcm, string Description)? card = command is null
            ? _roles.Find(role)
            : (command, $"the command '{command}'");
        return Attempt(check, fault, card?.Description, () =>
        {
            if (service is not null && role != Role.Radio)
            {
                return new Finding(check, Grade.Ok, $"{card!.Value.Description}, held by the service");
            }

            (double level, bool clips) = service is not null
                ? (service.LevelDb, false)
                : Measure(
                    command is null
                        ? new AlsaInput(card!.Value.Pcm)
                        : new CommandInput(command, settings.RadioCommandRate)
                );
            string detail = $"{card!.Value.Description}, level {level:F0} dBFS";
            return clips ? new Finding(check, Grade.Problem, detail + ", clipping", "Turn it down.")
                : role == Role.Radio && level < QuietDb ? Problem(check, Fault.NoSignal, detail + ", too quiet")
                : level < -90
                    ? new Finding(
                        check,
                        Grade.Problem,
                        detail + ", silent",
                        "Check the microphone's plug, and unmute its capture in alsamixer."
                    )
                : new Finding(check, Grade.Ok, detail);
        });
    }

    private Finding Output(ServiceReport? service)
    {
        (string Pcm, string Description)? card = _roles.Find(Role.Speaker);
        return Attempt("speaker", Fault.NoSpeaker, card?.Description, () =>
        {
            using AlsaOutput? output = service is null ? new AlsaOutput(card!.Value.Pcm) : null;
            output?.Write(Speaker.Prompt("chime-done"));
            output?.Drain();
            return new Finding(
                "speaker",
                Grade.Ok,
                $"{card!.Value.Description}, {(output is null ? "held by the service" : "a chime was played")}"
            );
        });
    }

    private Finding Gpio(ServiceReport? service)
    {
        string pins = $"button on {settings.ButtonPin}, lamp on {settings.LampPin}";
        if (!BoxEdges.UsesGpio(settings) || service is not null)
        {
            return BoxEdges.UsesGpio(settings)
                ? new Finding("gpio", Grade.Ok, pins + ", held by the service")
                : new Finding(
                    "gpio",
                    Grade.Note,
                    "this is no Raspberry Pi, so Enter is the button",
                    "To use another board's pins, set [gpio] chip."
                );
        }

        var faults = new Faults(_ => { });
        using var panel = new GpioPanel(() => GpioPanel.OpenChip(settings.GpioChip), settings, faults);
        return panel.IsDown(Key.Main) ? Problem("gpio", Fault.StuckButton, pins + "; the button is down")
            : faults.Current is [var (fault, detail), ..] ? Problem("gpio", fault, detail)
            : new Finding("gpio", Grade.Ok, pins);
    }

    private IEnumerable<Finding> Parts()
    {
        var faults = new Faults(_ => { });
        var accessories = Accessories.OnBus(settings, root);
        accessories.Check(faults);
        string battery = accessories.BatteryVolts is double volts ? $"; battery at {volts:F1} V" : "";
        return faults
            .Current.Select(report =>
                Problem(report.Fault == Fault.NoTuner ? "tuner" : "power", report.Fault, report.Detail)
            )
            .DefaultIfEmpty(
                accessories.BatteryVolts < settings.LowVolts
                    ? Problem("power", Fault.LowBattery, battery[2..])
                    : new Finding(
                        "power",
                        Grade.Ok,
                        (
                            Hardware.IsUnderVoltage(root) is null
                                ? "this machine does not report under-voltage"
                                : "no under-voltage"
                        ) + battery
                    )
            );
    }

    private Finding Card(DataFolder data) => Attempt("storage", Fault.CardFailing, data.Root, () =>
        {
            // Doctor is often run as root, and must not leave folders that the service cannot write.
            string folder = data.Root;
            while (!Directory.Exists(folder))
            {
                folder = Path.GetDirectoryName(folder)!;
            }

            string probe = Path.Combine(folder, ".anpi-doctor");
            Files.Folder.ReplaceFile(probe, new byte[4096]);
            File.Delete(probe);
            var drive = new DriveInfo(folder);
            double hours = Retention
                .Hours(drive, folder == data.Root ? data.Bytes() : 0, settings.MaxMegabytes * 1_000_000L)
                .InAll;
            string detail =
                $"{data.Root}: {drive.AvailableFreeSpace / 1e6:N0} MB free, room to keep {Math.Max(0, hours):N0} hours";
            return hours < 1 ? Problem("storage", Fault.CardFull, detail) : new Finding("storage", Grade.Ok, detail);
        });
}
