using System.CommandLine;
using Anpi.Device;

namespace Anpi.Commands;

internal static class DoctorCommand
{
    public static Command Create()
    {
        var command = new Command(
            "doctor",
            "Check the config, cards, signal, GPIO, storage, clock and power; exits with 1 on a problem"
        )
        {
            Options.Config,
            Options.OtherData,
            Options.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult arguments)
    {
        Finding[] findings = [.. new Doctor(Options.SettingsIn(arguments)).Examine()];
        foreach (Finding finding in findings)
        {
            string grade = finding.Grade.ToString().ToLowerInvariant();
            if (arguments.GetValue(Options.Json))
            {
                Terminal.Json(
                    new()
                    {
                        ["check"] = finding.Check,
                        ["grade"] = grade,
                        ["detail"] = finding.Detail,
                        ["remedy"] = finding.Remedy,
                    }
                );
            }
            else
            {
                Terminal.Line(
                    $"{grade, -8}{finding.Check, -12}{finding.Detail}{(finding.Remedy == "" ? "" : $"\n{"", 20}{finding.Remedy}")}"
                );
            }
        }

        return findings.Any(finding => finding.Grade == Grade.Problem) ? Exit.Failed : Exit.Done;
    }
}
