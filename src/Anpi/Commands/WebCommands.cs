using System.CommandLine;
using System.Text;
using Anpi.Archive;
using Anpi.Device;
using Anpi.Search;
using Anpi.Web;

namespace Anpi.Commands;

internal static class WebCommands
{
    private static readonly Option<string> Urls = new("--urls")
    {
        Description = "Where to listen, with ; between several",
        HelpName = "URL",
        DefaultValueFactory = _ => "http://127.0.0.1:8080",
    };

    public static Command Serve()
    {
        var command = new Command("serve", "Run the web page alone, until stopped. The PIN comes from the config")
        {
            Options.Data,
            Urls,
            Options.Config,
        };
        command.SetAction(RunServe);
        return command;
    }

    /// <summary>The SD image uses this, so that only one program has to read the config.</summary>
    public static Command AccessPoint()
    {
        var command = new Command(
            "access-point",
            "Print hostapd's settings for the config's Wi-Fi, or nothing when it has none"
        )
        {
            Options.Config,
        };
        command.Hidden = true;
        command.SetAction(PrintHostapdSettings);
        return command;
    }

    /// <summary>Starts the page beside the running service. A page that cannot start is a fault, and the recording goes on.</summary>
    /// <returns>Null when the config asks for no page, or when it could not start.</returns>
    public static WebServer? Beside(Appliance appliance, Settings settings)
    {
        string[] urls = [.. UrlsIn(settings)];
        if (urls.Length == 0)
        {
            return null;
        }

        try
        {
            var site = new Site(DataFolder.At(settings.Data), settings, appliance.Latest, () => appliance.Report);
            return new WebServer(site, urls, Terminal.Log);
        }
        catch (IOException error)
        {
            appliance.Faults.Report(typeof(WebServer), Fault.BadConfig, error.Message);
            return null;
        }
    }

    private static IEnumerable<string> UrlsIn(Settings settings)
    {
        if (settings.WebUrl is not null)
        {
            yield return settings.WebUrl;
        }

        if (settings.WifiName is not null)
        {
            yield return Site.AccessPoint;
        }
    }

    private static void RunServe(ParseResult arguments)
    {
        var data = DataFolder.Open(arguments.GetValue(Options.Data)!);
        Settings settings = ConfigFile.Read(arguments.GetValue(Options.Config) ?? ConfigFile.DefaultPath);
        foreach (string problem in settings.Problems)
        {
            Terminal.Log(problem);
        }

        using var stop = new StopSignal();
        var site = new Site(data, settings, new LatestText(data), () => ServiceReport.Read(data));
        string[] urls = arguments.GetValue(Urls)!.Split(';', StringSplitOptions.TrimEntries);
        using var server = new WebServer(site, urls, Terminal.Log);
        Terminal.Line($"Serving on {string.Join(' ', server.Urls)}");
        stop.Token.WaitHandle.WaitOne();
    }

    private static void PrintHostapdSettings(ParseResult arguments)
    {
        if (Options.SettingsIn(arguments) is not { WifiName: { } name, WifiPassphrase: { } passphrase })
        {
            return;
        }

        string nameInHex = Convert.ToHexString(Encoding.UTF8.GetBytes(name));
        Console.WriteLine(
            $"""
            interface=wlan0
            ssid2={nameInHex}
            utf8_ssid=1
            country_code=JP
            hw_mode=g
            ieee80211n=1
            wmm_enabled=1
            channel=6
            ap_isolate=1
            wpa=2
            wpa_key_mgmt=WPA-PSK
            rsn_pairwise=CCMP
            wpa_passphrase={passphrase}
            """
        );
    }
}
