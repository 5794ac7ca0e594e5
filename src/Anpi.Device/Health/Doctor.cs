using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;

namespace Anpi.Device;

/// <summary>
/// A technician's checks. Beside a running service, which holds the cards and pins, it reads that service's report
/// instead of opening them.
/// </summary>
public sealed class Doctor(Settings settings, string root = "/")
{
    private const int ProbeBytes = 4096;

    public IEnumerable<Finding> Examine()
    {
        var data = DataFolder.At(settings.Data);
        ServiceReport? service = ServiceReport.Read(data);
        SoundCard[] cards = SoundCards.List(root);
        KnownCards known = new CardFile(data, log: _ => { }).Read();
        var sound = new SoundChecks(settings, new CardRoles(settings, cards, known), known, service);
        return
        [
            .. CheckConfig(),
            SoundChecks.CheckCards(cards),
            .. settings.Stations.Select(sound.CheckRadio),
            sound.CheckMicrophone(),
            sound.CheckSpeaker(),
            CheckGpio(service),
            .. CheckAccessories(),
            Finding.Attempt("storage", Fault.CardFailing, data.Root, () => CheckStorage(data)),
            CheckClock(data),
            .. CheckService(service),
        ];
    }

    private static Finding[] CheckService(ServiceReport? service)
    {
        if (service is null)
        {
            const string Detail = "not running, so nothing is being recorded";
            return [new Finding("service", Grade.Note, Detail, "Start it: systemctl start anpi")];
        }

        const string LossRemedy = "If these grow, check the power supply, the USB plugs and the card.";
        bool lostSound = service.Overruns + service.Gaps + service.DroppedSeconds > 0;
        Finding summary = lostSound
            ? new Finding("service", Grade.Note, service.Summary, LossRemedy)
            : Finding.Ok("service", service.Summary);
        IEnumerable<Finding> problems = service.Known.Select(report =>
            Finding.Problem("service", report.Fault, $"{Wording.Name(report.Fault)}: {report.Detail}")
        );
        const string LagRemedy = "Nothing is lost. If this keeps growing, record fewer stations or use a faster board.";
        Finding[] lag = service.Lag is null ? [] : [new Finding("service", Grade.Note, service.Lag, LagRemedy)];
        return [summary, .. lag, .. problems];
    }

    private static string NearestExistingFolder(string folder)
    {
        while (!Directory.Exists(folder))
        {
            folder = Path.GetDirectoryName(folder)!;
        }

        return folder;
    }

    private static Finding AccessoryProblem(Fault fault, string detail)
    {
        string check = fault == Fault.NoTuner ? "tuner" : "power";
        return Finding.Problem(check, fault, detail);
    }

    private IEnumerable<Finding> CheckConfig() =>
        settings
            .Problems.Select(problem => Finding.Problem("config", Fault.BadConfig, problem))
            .DefaultIfEmpty(Finding.Ok("config", "no errors"));

    private Finding CheckGpio(ServiceReport? service)
    {
        if (!BoxEdges.UsesGpio(settings))
        {
            const string Detail = "this is no Raspberry Pi, so Enter is the button";
            return new Finding("gpio", Grade.Note, Detail, "To use another board's pins, set [gpio] chip.");
        }

        string pins = $"button on {settings.ButtonPin}, lamp on {settings.LampPin}";
        if (service is not null)
        {
            return Finding.Ok("gpio", $"{pins}, held by the service");
        }

        var faults = new Faults(log: _ => { });
        using var panel = GpioPanel.OnChip(settings, faults);
        if (panel.IsDown(Key.Main))
        {
            return Finding.Problem("gpio", Fault.StuckButton, $"{pins}; the button is down");
        }

        if (faults.Current is [var first, ..])
        {
            return Finding.Problem("gpio", first.Fault, first.Detail);
        }

        return Finding.Ok("gpio", pins);
    }

    private Finding[] CheckAccessories()
    {
        var faults = new Faults(log: _ => { });
        var accessories = Accessories.OnBus(settings, root);
        accessories.Check(faults);
        Finding[] problems = [.. faults.Current.Select(report => AccessoryProblem(report.Fault, report.Detail))];
        return problems.Length > 0 ? problems : [CheckPower(accessories.BatteryVolts)];
    }

    private Finding CheckPower(double? batteryVolts)
    {
        bool reportsSags = Hardware.IsUnderVoltage(root) is not null;
        string supply = reportsSags ? "no under-voltage" : "this machine does not report under-voltage";
        string battery = $"battery at {batteryVolts:F1} V";
        if (batteryVolts < settings.LowVolts)
        {
            return Finding.Problem("power", Fault.LowBattery, battery);
        }

        string detail = batteryVolts is null ? supply : $"{supply}; {battery}";
        if (!reportsSags && Hardware.IsRaspberryPi(root))
        {
            const string Remedy = "Use a supply of at least 2.5 A and a short, thick cable. Suspect it if gaps grow.";
            return new Finding("power", Grade.Note, detail, Remedy);
        }

        return Finding.Ok("power", detail);
    }

    private Finding CheckStorage(DataFolder data)
    {
        // Doctor is often run as root, and must not leave folders that the service cannot write.
        string folder = NearestExistingFolder(data.Root);
        string probe = Path.Combine(folder, ".anpi-doctor");
        Folder.ReplaceFile(probe, new byte[ProbeBytes]);
        File.Delete(probe);

        var drive = new DriveInfo(folder);
        long usedBytes = folder == data.Root ? data.Bytes() : 0;
        double hours = Retention.Hours(drive, usedBytes, settings.MaxBytes).InAll;
        double freeMegabytes = drive.AvailableFreeSpace / 1e6;
        string detail = $"{data.Root}: {freeMegabytes:N0} MB free, room to keep {Math.Max(0, hours):N0} hours";
        return hours < 1 ? Finding.Problem("storage", Fault.CardFull, detail) : Finding.Ok("storage", detail);
    }

    private Finding CheckClock(DataFolder data)
    {
        bool isThisMachine = root == "/";
        bool isVerified =
            Hardware.IsClockVerified(root, TimeProvider.System) || (isThisMachine && Clock.Of(data).Stamp().Verified);
        if (isVerified)
        {
            return Finding.Ok("clock", "verified");
        }

        return new Finding(
            "clock",
            Grade.Note,
            "not verified, so the box says how long ago a message was, and only within one boot",
            "Set it from the web page, and fit a real-time clock, to have dates spoken."
        );
    }
}
