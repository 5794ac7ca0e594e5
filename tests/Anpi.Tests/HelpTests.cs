using System.Text.RegularExpressions;

namespace Anpi.Tests;

public partial class HelpTests
{
    [Fact]
    public void Every_command_gives_its_help_with_no_other_argument()
    {
        string listed = Tool.Anpi("--help").Output.Split("Commands:")[1];
        string[] commands = [.. CommandName().Matches(listed).Select(match => match.Groups[1].Value)];

        Assert.Contains("search", commands);
        Assert.All(commands, command =>
        {
            (int status, string output, string errors) = Tool.Anpi(command, "--help");
            Assert.Equal((0, ""), (status, errors));
            Assert.Contains($"anpi {command}", output);
        });
    }

    [GeneratedRegex(@"^  ([a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex CommandName();
}
