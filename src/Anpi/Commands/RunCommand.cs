using System.CommandLine;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Anpi.Device;
using Microsoft.Extensions.Hosting.Systemd;

namespace Anpi.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var command = new Command("run", "Run the appliance: record the radio and answer the button, until stopped") { Options.Config, Options.OtherData };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult arguments)
    {
        static void Log(string line) => Console.Error.WriteLine(Terminal.Safe(line));
        Settings settings = Options.SettingsIn(arguments);
        using var stop = new CancellationTokenSource();
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = true;
            stop.Cancel();
        }

        using PosixSignalRegistration terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop), interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var appliance = new Appliance(settings, BoxEdges.From(settings, Log), Log);
        Log($"recording to {settings.Data}");
        var systemd = new SystemdNotifier();
        Notify(systemd, ServiceState.Ready);
        using (new Timer(_ => Feed(systemd, appliance), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(2)))
        using (stop.Token.Register(() => Notify(systemd, ServiceState.Stopping)))
        {
            appliance.Run(stop.Token);
        }
    }

    private static void Feed(SystemdNotifier systemd, Appliance appliance)
    {
        string? stall = appliance.Stall;
        string faults = string.Concat(appliance.Report.Faults.Keys.Select(fault => $", {fault}"));
        Notify(systemd, new ServiceState($"STATUS={stall ?? $"{Terminal.Clock(appliance.Recorder.DurableSeconds)} recorded since the start"}{faults}"));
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
