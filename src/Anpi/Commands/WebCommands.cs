using System.CommandLine;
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
        command.SetAction(arguments =>
        {
            (var data, Settings settings) = (
                DataFolder.Open(arguments.GetValue(Options.Data)!),
                ConfigFile.Read(arguments.GetValue(Options.Config) ?? ConfigFile.DefaultPath)
            );
            Array.ForEach([.. settings.Problems], Terminal.Log);
            using var stop = new StopSignal();
            using var server = new WebServer(
                new Site(data, settings, new LatestText(data), () => ServiceReport.Read(data)),
                arguments.GetValue(Urls)!.Split(';', StringSplitOptions.TrimEntries),
                Terminal.Log
            );
            Terminal.Line($"Serving on {string.Join(' ', server.Urls)}");
            stop.Token.WaitHandle.WaitOne();
        });
        return command;
    }

    /// <summary>For the SD image, so that the config has one reader.</summary>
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
        command.SetAction(arguments =>
            Console.Write(
                Options.SettingsIn(arguments) is not { WifiName: { } name, WifiPassphrase: { } passphrase }
                    ? ""
                    : $"""
                    interface=wlan0
                    ssid2={Convert.ToHexString(System.Text.Encoding.UTF8.GetBytes(name))}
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
            )
        );
        return command;
    }

    /// <summary>Null when the config asks for no page. One that cannot start is a fault, and the recording goes on.</summary>
    public static WebServer? Beside(Appliance appliance, Settings settings)
    {
        string[] urls =
        [
            .. new[] { settings.WebUrl, settings.WifiName is null ? null : Site.AccessPoint }.OfType<string>(),
        ];
        try
        {
            return urls.Length == 0
                ? null
                : new WebServer(
                    new Site(DataFolder.At(settings.Data), settings, appliance.Latest, () => appliance.Report),
                    urls,
                    Terminal.Log
                );
        }
        catch (IOException error)
        {
            appliance.Faults.Report(typeof(WebServer), Fault.BadConfig, error.Message);
            return null;
        }
    }
}
