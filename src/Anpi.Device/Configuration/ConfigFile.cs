using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Anpi.Files;
using Anpi.Manuscripts;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>
/// Reads the INI config as Notepad and a Japanese keyboard write it. It never fails: the box must record whatever
/// the file says. The usual INI libraries stop at the first error, and do not know a value's line.
/// </summary>
public static partial class ConfigFile
{
    private const int MaxLines = 5000,
        MaxProblems = 20;

    private static readonly string[] Places = ["/boot/firmware/anpi.conf", "/etc/anpi/anpi.conf"];

    private static readonly Dictionary<string, Func<Settings, string, Settings>> Keys = new()
    {
        ["storage.data"] = (s, v) =>
            s with
            {
                Data = File.Exists(v) ? throw new FormatException("a folder, not a file") : v,
            },
        ["storage.max_mb"] = (s, v) =>
            s with
            {
                MaxMegabytes = Whole(v, 0, 10_000_000) is var mb and (0 or >= 10)
                    ? mb
                    : throw new FormatException("0, or at least 10"),
            },
        ["storage.manuscripts"] = (s, v) =>
            s with
            {
                ManuscriptFolder = File.Exists(v) ? throw new FormatException("a folder, not a file") : v,
            },
        ["search.memory_mb"] = (s, v) =>
            s with
            {
                Search = s.Search with
                {
                    Megabytes = Whole(v, SearchLimits.LeastMegabytes, SearchLimits.MostMegabytes),
                },
            },
        ["search.time_limit_ms"] = (s, v) =>
            s with
            {
                Search = s.Search with { Milliseconds = Whole(v, 1, SearchLimits.MostMilliseconds) },
            },
        ["radio.device"] = (s, v) => s with { Radio = Card(v) },
        ["radio.name"] = (s, v) =>
            s with
            {
                RadioName = v.Length <= 100 ? v : throw new FormatException("at most 100 characters"),
            },
        ["radio.command"] = (s, v) => s with { RadioCommand = v },
        ["radio.command_rate"] = (s, v) => s with { RadioCommandRate = Whole(v, 8000, 192_000) },
        ["radio.fm_mhz"] = (s, v) => s with { FmMegahertz = Number(v, "mhz", 76, 108) },
        ["sound.microphone"] = (s, v) => s with { Microphone = Card(v) },
        ["sound.speaker"] = (s, v) => s with { Speaker = Card(v) },
        ["sound.volume"] = (s, v) => s with { Volume = Whole(v, 1, Speaker.MaxVolume) },
        ["gpio.chip"] = (s, v) => s with { GpioChip = OrAuto(v) },
        ["gpio.button"] = (s, v) => s with { ButtonPin = Pin(v) },
        ["gpio.pressed"] = (s, v) =>
            s with
            {
                PressedIsHigh = Plain(v) is "high" or "low"
                    ? Plain(v) == "high"
                    : throw new FormatException("low or high"),
            },
        ["gpio.lamp"] = (s, v) => s with { LampPin = Pin(v) },
        ["gpio.volume_up"] = (s, v) => s with { VolumeUpPin = Pin(v) },
        ["gpio.volume_down"] = (s, v) => s with { VolumeDownPin = Pin(v) },
        ["i2c.bus"] = (s, v) => s with { I2cBus = Plain(v) == Settings.Auto ? null : Whole(v, 0, 99) },
        ["i2c.battery_address"] = (s, v) => s with { BatteryAddress = Address(v) },
        ["i2c.low_volts"] = (s, v) => s with { LowVolts = Number(v, "v", 2, 26) },
        ["web.url"] = (s, v) =>
            s with
            {
                WebUrl = IsUrl(Plain(v))
                    ? Plain(v)
                    : throw new FormatException("an address such as http://127.0.0.1:8080"),
            },
        ["web.pin"] = (s, v) =>
            s with
            {
                Pin =
                    Plain(v) is { Length: >= 6 and <= 20 } pin && pin.All(char.IsAsciiDigit)
                        ? pin
                        : throw new FormatException("6 to 20 digits"),
            },
        ["web.wifi_name"] = (s, v) =>
            s with
            {
                WifiName =
                    Encoding.UTF8.GetByteCount(v) <= 32
                        ? v
                        : throw new FormatException("at most 32 letters, or 10 Japanese ones"),
            },
        ["web.wifi_passphrase"] = (s, v) =>
            s with
            {
                WifiPassphrase =
                    v.Normalize(NormalizationForm.FormKC) is { Length: >= 8 and <= 63 } phrase
                    && phrase.All(letter => letter is >= ' ' and <= '~')
                        ? phrase
                        : throw new FormatException("8 to 63 Latin letters, digits or signs"),
            },
    };

    public static IEnumerable<string> KeyNames => Keys.Keys;

    /// <summary>The first of the usual places that has a file.</summary>
    public static string? DefaultPath => Array.Find(Places, File.Exists);

    public static bool IsUrl(string text) =>
        Uri.TryCreate(
            text.Replace("//*", "//0.0.0.0", StringComparison.Ordinal)
                .Replace("//+", "//0.0.0.0", StringComparison.Ordinal),
            UriKind.Absolute,
            out Uri? url
        ) && url is { Scheme: "http", PathAndQuery: "/", UserInfo: "" };

    public static Settings Read(string? path)
    {
        var settings = new Settings();
        List<string> problems = [];
        Dictionary<string, int> lines = [];
        string section = "";
        try
        {
            foreach ((int number, string text) in path is null ? [] : TextFile.Lines(path, lenient: true))
            {
                if (number > MaxLines || problems.Count >= MaxProblems)
                {
                    problems.Add(
                        $"{path}, line {number}: too long, or too many errors, to be a config; the rest is ignored"
                    );
                    break;
                }

                try
                {
                    settings = Apply(settings, text, ref section, key => lines.TryAdd(key, number) ? null : lines[key]);
                }
                catch (FormatException error)
                {
                    problems.Add($"{path}, line {number}: {error.Message}");
                }
            }
        }
        catch (Exception error) when (error is BadInputException or IOException)
        {
            problems.Add(error.Message);
        }

        if (
            new[] { settings.ButtonPin, settings.LampPin, settings.VolumeUpPin, settings.VolumeDownPin }
                .OfType<int>()
                .CountBy(pin => pin)
                .FirstOrDefault(pin => pin.Value > 1) is
            { Value: > 1 } shared
        )
        {
            problems.Add(
                $"{path}, line {lines.Where(line => line.Key is not ("gpio.chip" or "gpio.pressed") && line.Key.StartsWith("gpio.", StringComparison.Ordinal)).Max(line => line.Value)}: pin {shared.Key} has two jobs; the default pins are used"
            );
            settings = settings with
            {
                ButtonPin = new Settings().ButtonPin,
                LampPin = new Settings().LampPin,
                VolumeUpPin = null,
                VolumeDownPin = null,
            };
        }

        if (settings.WifiName is null != settings.WifiPassphrase is null)
        {
            problems.Add($"{path}: the access point needs both wifi_name and wifi_passphrase, and is off");
            settings = settings with { WifiName = null, WifiPassphrase = null };
        }

        return settings with
        {
            Problems = problems,
        };
    }

    /// <param name="earlierLine">Notes that a key is set, and tells where it was set before.</param>
    private static Settings Apply(Settings settings, string text, ref string section, Func<string, int?> earlierLine)
    {
        string plain = Plain(text);
        if (plain is "" or ['#' or ';', ..])
        {
            return settings;
        }

        if (SectionLine().Match(plain) is { Success: true } header)
        {
            section = header.Groups[1].Value;
            return settings;
        }

        if (text.Split(['=', '＝'], 2) is not [string name, string rest])
        {
            throw new FormatException(
                $"expected 'key = value' or '[section]', but found '{(section == "web" ? "..." : text.Trim())}'"
            );
        }

        string key = $"{section}.{Plain(name)}";
        if (!Keys.TryGetValue(key, out Func<Settings, string, Settings>? apply))
        {
            string? home = Keys
                .Keys.FirstOrDefault(known => known.EndsWith("." + Plain(name), StringComparison.Ordinal))
                ?.Split('.')[0];
            throw new FormatException(
                $"there is no key '{name.Trim()}' in [{section}]{(home is null ? "" : $"; it belongs under [{home}]")}"
            );
        }

        // A command keeps its ; and #, which mean something to the shell, and so does a passphrase.
        string value = (
            key is "radio.command" or "web.wifi_passphrase" ? rest : TrailingComment().Replace(rest, "")
        ).Trim();
        value = value is ['"' or '“', .. var inner, '"' or '”'] && !inner.Contains('"') ? inner : value;
        if (value.Length > 0 && earlierLine(key) is int first)
        {
            throw new FormatException($"'{name.Trim()}' is already set on line {first}, which is used");
        }

        try
        {
            return value.Length == 0 ? settings
                : value.Contains('\uFFFD') ? throw new FormatException("saved as UTF-8, UTF-16 or Shift_JIS")
                : apply(settings, value);
        }
        catch (FormatException error)
        {
            // Problems reach logs and reports, which a secret must not.
            throw new FormatException(
                $"{name.Trim()} must be {error.Message}{(key is "web.pin" or "web.wifi_passphrase" ? "" : $", not '{value}'")}; the default is used",
                error
            );
        }
    }

    private static string Plain(string text) =>
        text.Replace("\uFFFE", "", StringComparison.Ordinal)
            .Normalize(NormalizationForm.FormKC)
            .Trim()
            .ToLowerInvariant();

    private static string OrAuto(string value) =>
        Plain(value) == Settings.Auto ? Settings.Auto : value.Normalize(NormalizationForm.FormKC);

    private static string Card(string value) =>
        CardNumber().IsMatch(Plain(value))
            ? throw new FormatException(
                "auto, a card's name, or a port such as usb:1-1.2 (card numbers change between boots)"
            )
        : Plain(value).StartsWith("usb:", StringComparison.Ordinal) ? Plain(value).Replace('ー', '-').Replace('−', '-')
        : OrAuto(value);

    private static int Pin(string value) => Whole(Plain(value).Replace("gpio", "", StringComparison.Ordinal), 0, 53);

    private static int Address(string value) =>
        int.TryParse(
            Plain(value).Replace("0x", "", StringComparison.Ordinal),
            NumberStyles.HexNumber,
            null,
            out int address
        ) && address is >= 0x40 and <= 0x4F
            ? address
            : throw new FormatException("an address from 0x40 to 0x4F");

    private static int Whole(string value, int least, int most) =>
        int.TryParse(Plain(value), out int number) && number >= least && number <= most
            ? number
            : throw new FormatException($"a whole number from {least} to {most}");

    private static double Number(string value, string unit, double least, double most) =>
        double.TryParse(
            Plain(value).Replace(unit, "", StringComparison.Ordinal).Replace('。', '.'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double number
        )
        && number >= least
        && number <= most
            ? number
            : throw new FormatException($"a number from {least} to {most}");

    [GeneratedRegex(@"^\[\s*(\S*)\s*\]\s*([#;].*)?$")]
    private static partial Regex SectionLine();

    [GeneratedRegex(@"\s[#;＃；].*")]
    private static partial Regex TrailingComment();

    [GeneratedRegex(@"^(alsa:)?((plug)?hw:(card=)?)?\d+(,.*)?$")]
    private static partial Regex CardNumber();
}
