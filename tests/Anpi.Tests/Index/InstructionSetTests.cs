namespace Anpi.Tests;

public class InstructionSetTests
{
    [Theory]
    [InlineData("DOTNET_EnableAVX512=0", "(32|16)")]
    [InlineData("DOTNET_EnableAVX2=0", "16")]
    public void The_oracles_hold_with_narrower_vectors(string setting, string lanes)
    {
        (int status, string output, string errors) = Tool.Run(
            "env",
            [setting, "dotnet", typeof(IndexTests).Assembly.Location, nameof(IndexTests)]
        );
        Assert.True(status == 0, errors);
        Assert.Matches($"^[1-9][0-9] passed .* {lanes} lanes", output);
    }
}
