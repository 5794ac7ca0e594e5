using System.Device.I2c;
using Anpi.Audio;
using Anpi.Device;

namespace Anpi.Tests;

public class HardwareTests
{
    private static readonly SoundCard Headset = new("Device", "USB Audio Device", "1-1.3", true, true, 0);
    private static readonly SoundCard Twin = Headset with { Id = "Device_1", UsbPort = "1-1.4", Number = 2 };
    private static readonly SoundCard LineIn = new("Line", "USB Line In", "1-1.2", true, false, 10);
    private static readonly SoundCard Hdmi = new("vc4hdmi", "vc4-hdmi", null, false, true, 1);

    private readonly Faults _faults = new(_ => { });

    [Fact]
    public void A_bouncing_press_still_counts_as_a_hold()
    {
        var gpio = new TestGpio();
        using var controls = new Controls(
            new GpioPanel(() => gpio, new Settings(), TimeProvider.System, _faults),
            _faults
        );
        List<(long Ms, Event? Gesture)> seen = [];
        for (int ms = 0; ms < 1500; ms++)
        {
            bool isBouncing = ms is (>= 100 and < 130) or (>= 1000 and < 1030);
            bool isHeld = ms is >= 130 and < 1000 and not (500 or 501);
            gpio.Grounded[17] = isBouncing ? ms / 3 % 2 == 0 : isHeld;
            seen.Add((ms, controls.Poll(ms, Lamp.Steady).Gesture));
        }

        seen.RemoveAll(poll => poll.Gesture is null);
        Assert.Equal([new Event.Pressed(), new Event.Released()], seen.Select(poll => poll.Gesture));
        Assert.True(seen[1].Ms - seen[0].Ms > ButtonTiming.HoldMs);
    }

    [Theory]
    [InlineData((int)Lamp.Steady, 1)]
    [InlineData((int)Lamp.SlowBlink, 3)]
    [InlineData((int)Lamp.DoubleBlink, 8)]
    [InlineData((int)Lamp.FastBlink, 24)]
    public void Each_lamp_state_has_its_own_rhythm(int lamp, int flashesInSixSeconds)
    {
        var gpio = new TestGpio();
        using var controls = new Controls(
            new GpioPanel(() => gpio, new Settings { VolumeUpPin = 23 }, TimeProvider.System, _faults),
            _faults
        );
        gpio.Grounded[23] = true;

        Assert.Equal(1, Enumerable.Range(0, 1200).Sum(poll => controls.Poll(5 * poll, (Lamp)lamp).VolumeSteps));
        Assert.Equal(
            flashesInSixSeconds,
            gpio.LampWrites.Prepend(false).Zip(gpio.LampWrites).Count(change => change is (false, true))
        );
    }

    [Fact]
    public void Pins_that_cannot_be_had_are_a_fault_and_no_crash()
    {
        using var panel = new GpioPanel(
            () => GpioChips.Open("no-such-chip"),
            new Settings(),
            TimeProvider.System,
            _faults
        );
        Assert.False(panel.IsDown(Key.Main));
        Assert.Equal(Fault.NoButton, Assert.Single(_faults.Current).Fault);
    }

    [Fact]
    public void Cards_are_listed_by_port_whatever_their_numbers()
    {
        using var root = new Scratch();
        Directory.CreateDirectory(root.Path("proc/asound"));
        root.Text(
            "proc/asound/cards",
            " 0 [Device         ]: USB-Audio - USB Audio Device\n     C-Media at usb-3f980000.usb-1.3, full speed\n"
                + " 1 [vc4hdmi        ]: vc4-hdmi - vc4-hdmi\n     vc4-hdmi\n10 [Line           ]: USB-Audio - USB Line In\n     Generic\n"
        );
        foreach (string pcm in new[] { "pcmC0D0c", "pcmC0D0p", "pcmC1D0p", "pcmC10D0c" })
        {
            Directory.CreateDirectory(root.Path($"sys/class/sound/{pcm}"));
        }

        void LinkCard(int number, string device) =>
            Directory.CreateSymbolicLink(
                root.Path($"sys/class/sound/card{number}"),
                $"../../devices/platform/soc/{device}/sound/card{number}"
            );
        LinkCard(0, "usb1/1-1/1-1.3/1-1.3:1.0");
        LinkCard(1, "3f902000.hdmi");
        LinkCard(10, "usb1/1-1/1-1.2/1-1.2:1.0");

        Assert.Equal([LineIn, Headset, Hdmi], SoundCards.List(root.Root));
        Assert.Contains(new Doctor(new Settings { Data = root.DataPath }, root.Root).Examine(), finding =>
            finding.Check == "radio" && finding.Detail.StartsWith("USB Line In (usb:1-1.2)", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void With_no_config_each_card_gets_its_job_and_never_takes_over_anothers()
    {
        var known = new KnownCards();
        string Jobs(params SoundCard[] plugged)
        {
            var roles = new CardRoles(new Settings(), plugged, known);
            return string.Join(' ', Enum.GetValues<Role>().Select(role => roles.Find(role)?.Card?.Id ?? "-"));
        }

        Assert.Equal("Line - -", Jobs(LineIn, Hdmi));
        Assert.Equal("Line Device Device", Jobs(LineIn, Headset, Hdmi));
        Assert.Equal("- Device Device", Jobs(Headset, Hdmi));
        Assert.Equal("Device_1 Device Device", Jobs(Headset, Twin));

        known = known.Learn(radio: Twin, microphone: Headset, speaker: Headset);
        Assert.Equal("Device_1 - -", Jobs(Twin));
        Assert.Equal("- Device Device", Jobs(Headset));
    }

    [Fact]
    public void A_card_named_in_the_config_is_left_out_of_the_guessing()
    {
        var roles = new CardRoles(
            new Settings { Radio = new(1) { Device = "usb:1-1.3" } },
            [Headset, Twin],
            new KnownCards()
        );
        Assert.Equal([Headset.Pcm, Twin.Pcm, Twin.Pcm], Enum.GetValues<Role>().Select(role => roles.Find(role)?.Pcm));
    }

    [Theory]
    [InlineData("usb:1-1.3")]
    [InlineData("alsa:plughw:0,0")]
    [InlineData("alsa:hw:CARD=Device,DEV=0")]
    public void The_card_that_the_config_gives_to_the_radio_is_not_guessed_for_another_job(string name)
    {
        var roles = new CardRoles(new Settings { Radio = new(1) { Device = name } }, [Headset], new KnownCards());
        Assert.Null(roles.Find(Role.Speaker));
        Assert.Null(roles.Find(Role.Microphone));
    }

    [Fact]
    public void A_known_card_is_followed_to_another_port_unless_it_has_a_twin()
    {
        KnownCards unlike = new KnownCards().Learn(radio: LineIn, microphone: Headset, speaker: Headset);
        Assert.True(new CardRoles(new Settings(), [LineIn with { UsbPort = "1-1.5" }, Headset], unlike).IsRadioSure);

        KnownCards twins = new KnownCards().Learn(radio: Twin, microphone: Headset, speaker: Headset);
        Assert.False(new CardRoles(new Settings(), [Headset, Twin with { UsbPort = "1-1.5" }], twins).IsRadioSure);
    }

    [Theory]
    [InlineData("Speaker", false, (int)ControlKind.Level)]
    [InlineData("Headset", true, (int)ControlKind.Level)]
    [InlineData("Line", false, (int)ControlKind.Level)]
    [InlineData("Line", true, (int)ControlKind.Sidetone)]
    [InlineData("Mic", true, (int)ControlKind.Sidetone)]
    [InlineData("Sidetone", false, (int)ControlKind.Sidetone)]
    [InlineData("Auto Gain Control", false, (int)ControlKind.AutomaticGain)]
    public void A_mixers_controls_are_told_apart_by_name(string name, bool captures, int kind) =>
        Assert.Equal((ControlKind)kind, AlsaMixer.KindOf(name, captures));

    [Theory]
    [InlineData(0x1F42, 4.0)]
    [InlineData(0x8342, 16.8)]
    [InlineData(0xCB22, 26.0)]
    public void The_battery_meter_reads_its_whole_range(int register, double volts) =>
        Assert.Equal(volts, Ina219.ReadBusVolts(new TestChip { Register = register }), precision: 3);

    [Fact]
    public void Wifi_that_is_asked_for_and_stays_off_the_air_is_a_fault()
    {
        using var root = new Scratch();
        var wifi = new WifiCheck(new Settings { WifiName = "anpi" }, root.Root);
        string After(int checks)
        {
            for (int check = 0; check < checks; check++)
            {
                wifi.Check(_faults);
            }

            return string.Concat(_faults.Current.Select(report => $"{report.Fault}: {report.Detail}"));
        }

        Assert.Equal("", After(WifiCheck.PatienceChecks - 1));
        Assert.StartsWith("NoWifi: there is no wlan0", After(1), StringComparison.Ordinal);
        Directory.CreateDirectory(root.Path("sys/class/net/wlan0"));
        root.Text("sys/class/net/wlan0/operstate", "down\n");
        Assert.StartsWith("NoWifi: the access point", After(1), StringComparison.Ordinal);
        root.Text("sys/class/net/wlan0/operstate", "up\n");
        Assert.Equal("", After(1));
    }

    [Fact]
    public void On_a_Pi_whose_kernel_reports_no_under_voltage_the_doctor_says_so()
    {
        using var root = new Scratch();
        Directory.CreateDirectory(root.Path("proc/device-tree"));
        root.Text("proc/device-tree/model", "Raspberry Pi 3 Model B");
        IEnumerable<Finding> findings = new Doctor(new Settings { Data = root.DataPath }, root.Root).Examine();
        Finding power = findings.Single(finding => finding.Check == "power");
        Assert.Equal((Grade.Note, "this machine does not report under-voltage"), (power.Grade, power.Detail));
    }

    [Theory]
    [InlineData(82.5, "27721830")]
    [InlineData(93.0, "2C741810")]
    public void The_tuner_is_set_in_one_write_also_above_90_MHz(double megahertz, string bytes)
    {
        var chip = new TestChip();
        new Accessories(new Settings { FmMegahertz = megahertz }, address =>
            address == 0x60 ? chip : throw new IOException()
        ).Check(_faults);
        Assert.Equal([bytes + "00"], chip.Writes);
    }

    [Fact]
    public void The_headers_bus_is_found_whatever_its_number()
    {
        using var root = new Scratch();
        Assert.Equal(1, Hardware.HeaderBus(root.Root));
        string[] buses = ["Broadcom STB : ", "Broadcom STB : ", "bcm2835 (i2c@7e205000)", "bcm2835 (i2c@7e804000)"];
        foreach ((int number, string name) in buses.Index())
        {
            Directory.CreateDirectory(root.Path($"sys/class/i2c-dev/i2c-{number}"));
            root.Text($"sys/class/i2c-dev/i2c-{number}/name", name + "\n");
        }

        Assert.Equal(3, Hardware.HeaderBus(root.Root));
    }

    [Fact]
    public void A_battery_is_low_only_when_it_stays_low_and_a_sagging_supply_is_remembered()
    {
        using var root = new Scratch();
        Directory.CreateDirectory(root.Path("sys/class/hwmon/hwmon1"));
        root.Text("sys/class/hwmon/hwmon1/name", "rpi_volt\n");
        var chip = new TestChip();
        var accessories = new Accessories(new Settings { BatteryAddress = 0x40 }, _ => chip, root.Root);
        string After(int alarm, params int[] millivolts)
        {
            root.Text("sys/class/hwmon/hwmon1/in0_lcrit_alarm", $"{alarm}\n");
            foreach (int reading in millivolts)
            {
                chip.Register = reading / 4 << 3;
                accessories.Check(_faults);
            }

            return string.Join(' ', _faults.Current.Select(report => report.Fault));
        }

        Assert.Equal("", After(0, 3900, 3200, 3900, 3300));
        Assert.Equal("LowBattery UnderVoltage", After(1, 3300, 3300, 3420));
        Assert.Equal("UnderVoltage", After(0, 3900));
    }

    private sealed class TestChip : I2cDevice
    {
        public List<string> Writes { get; } = [];

        public int Register { get; set; }

        public override I2cConnectionSettings ConnectionSettings => new(1, 0x40);

        public override void Read(Span<byte> buffer) =>
            System.Buffers.Binary.BinaryPrimitives.WriteUInt16BigEndian(buffer, (ushort)Register);

        public override void Write(ReadOnlySpan<byte> buffer) => Writes.Add(Convert.ToHexString(buffer));

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) => Read(readBuffer);
    }
}
