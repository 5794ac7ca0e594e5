using System.CommandLine;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Anpi.Device;
using Anpi.Files;
using Anpi.Web;
using Microsoft.Extensions.Hosting.Systemd;

namespace Anpi.Commands;

internal static class RunCommand
{
    private static readonly TimeSpan FirstStatusAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan StatusEvery = TimeSpan.FromSeconds(2);

    private static readonly Option<bool> Commission = new("--commission")
    {
        Description = "Begin with the technician's spoken test, unless it has passed on this archive",
    };

    public static Command Create()
    {
        var command = new Command("run", "Run the appliance: record the radio and answer the button, until stopped")
        {
            Options.Config,
            Options.OtherData,
            Commission,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult arguments)
    {
        Settings settings = Options.SettingsIn(arguments) with { Commission = arguments.GetValue(Commission) };
        FolderOwner.Adopt(settings.Data);
        using var stop = new StopSignal();
        using var appliance = new Appliance(settings, BoxEdges.From(settings, Terminal.Log), Terminal.Log);
        Terminal.Log($"recording to {settings.Data}");
        // The recording does not wait for the page.
        Task<WebServer?> page = Task.Run(() => WebCommands.Beside(appliance, settings));
        var systemd = new SystemdNotifier();
        Notify(systemd, ServiceState.Ready);
        using (new Timer(_ => ReportStatus(systemd, appliance), null, FirstStatusAfter, StatusEvery))
        using (stop.Token.Register(() => Notify(systemd, ServiceState.Stopping)))
        {
            appliance.Run(stop.Token);
        }

        WebServer? server = page.GetAwaiter().GetResult();
        server?.Dispose();
        if (appliance.HasRunningWorkers)
        {
            // An ordinary exit tears ONNX Runtime down under a starved worker that is still inside it, and aborts.
            ExitAtOnce(Exit.Done);
        }
    }

    [DllImport("libc", EntryPoint = "_exit")]
    private static extern void ExitAtOnce(int status);

    /// <summary>A stall leaves the watchdog unfed, so that systemd restarts the service.</summary>
    private static void ReportStatus(SystemdNotifier systemd, Appliance appliance)
    {
        string? stall = appliance.Stall;
        string faults = string.Concat(appliance.Report.Faults.Keys.Select(fault => $", {fault}"));
        string status = stall ?? $"{Terminal.Clock(appliance.DurableSeconds)} recorded since the start";
        Notify(systemd, new ServiceState($"STATUS={status}{faults}"));
        if (stall is null)
        {
            Notify(systemd, new ServiceState("WATCHDOG=1"));
        }
    }

    private static void Notify(SystemdNotifier systemd, ServiceState state)
    {
        try
        {
            systemd.Notify(state);
        }
        catch (SocketException error)
        {
            Console.Error.WriteLine($"systemd cannot be told '{state}': {error.Message}");
        }
    }
}
