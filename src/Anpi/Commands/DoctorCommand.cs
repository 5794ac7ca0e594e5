using System.CommandLine;
using System.Text.Json.Nodes;
using Anpi.Device;
using Anpi.Files;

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
        Settings settings = Options.SettingsIn(arguments);
        FolderOwner.Adopt(settings.Data);
        Finding[] findings = [.. new Doctor(settings).Examine()];
        foreach (Finding finding in findings)
        {
            if (arguments.GetValue(Options.Json))
            {
                Terminal.Json(ToJson(finding));
            }
            else
            {
                Print(finding);
            }
        }

        return findings.Any(finding => finding.Grade == Grade.Problem) ? Exit.Failed : Exit.Done;
    }

    private static string GradeOf(Finding finding) => finding.Grade.ToString().ToLowerInvariant();

    private static JsonObject ToJson(Finding finding) =>
        new()
        {
            ["check"] = finding.Check,
            ["grade"] = GradeOf(finding),
            ["detail"] = finding.Detail,
            ["remedy"] = finding.Remedy,
        };

    private static void Print(Finding finding)
    {
        Terminal.Line($"{GradeOf(finding), -8}{finding.Check, -12}{finding.Detail}");
        if (finding.Remedy != "")
        {
            Terminal.Line($"{"", 20}{finding.Remedy}");
        }
    }
}
