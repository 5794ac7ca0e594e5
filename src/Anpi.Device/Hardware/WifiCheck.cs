namespace Anpi.Device;

/// <summary>Notices that the access point which the config asks for is not on the air.</summary>
/// <param name="root">Where <c>sys</c> is.</param>
internal sealed class WifiCheck(Settings settings, string root = "/")
{
    /// <summary>This is two minutes. The access point starts after the service, and may need a second try.</summary>
    public const int PatienceChecks = 60;

    private int _checksWithoutWifi;

    public void Check(Faults faults)
    {
        if (settings.WifiName is null)
        {
            return;
        }

        string? problem = FindProblem();
        _checksWithoutWifi = problem is null ? 0 : _checksWithoutWifi + 1;
        faults.Report(Fault.NoWifi, _checksWithoutWifi >= PatienceChecks ? problem : null);
    }

    private string? FindProblem() =>
        Hardware.Read(Path.Combine(root, "sys/class/net/wlan0/operstate")) switch
        {
            "up" => null,
            null => "there is no wlan0: this board has no Wi-Fi, or the system has no firmware for its chip",
            _ => "the access point has not come up on wlan0",
        };
}
