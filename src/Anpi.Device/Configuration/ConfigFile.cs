using Anpi.Files;

namespace Anpi.Device;

/// <summary>
/// Reads the INI config as Notepad and a Japanese keyboard write it. It never fails: the box must record whatever
/// the file says. The usual INI libraries stop at the first error, and do not know a value's line.
/// </summary>
public sealed class ConfigFile
{
    private const int MaxLines = 5000;
    private const int MaxProblems = 20;

    private static readonly string[] Places = ["/boot/firmware/anpi.conf", "/etc/anpi/anpi.conf"];

    private readonly string _path;
    private readonly ConfigParser _parser = new();
    private readonly List<string> _problems = [];

    private ConfigFile(string path) => _path = path;

    /// <summary>The first of the usual places that has a file.</summary>
    public static string? DefaultPath => Array.Find(Places, File.Exists);

    /// <summary>Whether the page can listen there. As in Kestrel, a host of * or + means every address.</summary>
    public static bool IsUrl(string text)
    {
        string withHost = text.Replace("//*", "//0.0.0.0", StringComparison.Ordinal)
            .Replace("//+", "//0.0.0.0", StringComparison.Ordinal);
        return Uri.TryCreate(withHost, UriKind.Absolute, out Uri? url)
            && url is { Scheme: "http", PathAndQuery: "/", UserInfo: "" };
    }

    /// <param name="path">Null for the defaults.</param>
    public static Settings Read(string? path)
    {
        if (path is null)
        {
            return new Settings();
        }

        var file = new ConfigFile(path);
        file.ParseLines();
        Settings settings = file._parser.Settings;
        settings = new StationRules(file.AddStationProblem).Apply(settings);
        settings = file.WithDistinctPins(settings);
        settings = file.WithWholeAccessPoint(settings);
        return settings with { Problems = file._problems };
    }

    private static int? SharedPin(Settings settings)
    {
        int?[] pins = [settings.ButtonPin, settings.LampPin, settings.VolumeUpPin, settings.VolumeDownPin];
        return Array.Find(pins, pin => pin is not null && pins.Count(other => other == pin) > 1);
    }

    private void ParseLines()
    {
        try
        {
            foreach ((int number, string text) in TextFile.Lines(_path, lenient: true))
            {
                if (number > MaxLines || _problems.Count >= MaxProblems)
                {
                    AddProblem(number, "too long, or too many errors, to be a config; the rest is ignored");
                    break;
                }

                ParseLine(number, text);
            }
        }
        catch (Exception error) when (error is BadInputException or IOException)
        {
            _problems.Add(error.Message);
        }
    }

    private void ParseLine(int number, string text)
    {
        try
        {
            _parser.Parse(number, text);
        }
        catch (FormatException error)
        {
            AddProblem(number, error.Message);
        }
    }

    private Settings WithDistinctPins(Settings settings)
    {
        if (SharedPin(settings) is not int pin)
        {
            return settings;
        }

        AddProblem(_parser.LastLineOf(ConfigKeys.Pins), $"pin {pin} has two jobs; the default pins are used");
        var defaults = new Settings();
        return settings with
        {
            ButtonPin = defaults.ButtonPin,
            LampPin = defaults.LampPin,
            VolumeUpPin = null,
            VolumeDownPin = null,
        };
    }

    private Settings WithWholeAccessPoint(Settings settings)
    {
        bool hasName = settings.WifiName is not null;
        bool hasPassphrase = settings.WifiPassphrase is not null;
        if (hasName == hasPassphrase)
        {
            return settings;
        }

        _problems.Add($"{_path}: the access point needs both wifi_name and wifi_passphrase, and is off");
        return settings with { WifiName = null, WifiPassphrase = null };
    }

    private void AddStationProblem(StationSettings station, string problem) =>
        AddProblem(_parser.LastLineOf(StationKeys.Of(station)), problem);

    private void AddProblem(int line, string problem) => _problems.Add($"{_path}, line {line}: {problem}");
}
